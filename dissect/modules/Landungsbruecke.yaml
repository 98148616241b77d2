version: 1
model: Landungsbruecke
description: host for evaluation boards
sources:
  - analogdevicesinc/PyTrinamic@16bde95783 (MIT)
version_strings: ["0012", "0016", "0026"]
module_numbers: [12, 16, 26]
global:
  0:
    1: vital signs error mask
    2: drivers enable
    3: debug mode
    4: board assignment
    5: hardware id
    6: pin state
