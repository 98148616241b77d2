version: 1
model: TMCM-1640
description: BLDC
sources:
  - analogdevicesinc/PyTrinamic@16bde95783 (MIT)
extends: [bldc-1630, globals-serial, globals-can, globals-program, user-variables]
version_strings: ["1640"]
module_numbers: [1640]
motors: 1
