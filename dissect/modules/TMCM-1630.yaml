version: 1
model: TMCM-1630
description: BLDC
sources:
  - analogdevicesinc/PyTrinamic@16bde95783 (MIT)
extends: [bldc-1630, globals-serial, globals-can, globals-program, user-variables]
version_strings: ["1630"]
module_numbers: [1630]
motors: 1
