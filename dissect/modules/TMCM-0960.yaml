version: 1
model: TMCM-0960
description: MicroPython board
sources:
  - analogdevicesinc/PyTrinamic@16bde95783 (MIT)
version_strings: ["0960"]
module_numbers: [960]
global:
  0:
    0: control host
    1: control module
    2: logging enabled
