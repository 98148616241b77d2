version: 1
model: TMCM-1230
description: stepper
sources:
  - analogdevicesinc/tmcl_ros@cda479f863 (MIT)
  - analogdevicesinc/PyTrinamic@16bde95783 (MIT)
extends: [stepper-123x, globals-serial, globals-can, globals-program, globals-supervision, globals-storage, globals-timers, user-variables]
version_strings: ["1230"]
module_numbers: [1230]
motors: 1
global:
  0:
    78: i o mask
    131: last tmcl error
    255: suppress reply
  3:
    27: stop left 0
    28: stop right 0
    39: input 0
    40: input 1
    41: input 2
    42: input 3
