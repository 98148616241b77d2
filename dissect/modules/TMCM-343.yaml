version: 1
model: TMCM-343
description: stepper
sources:
  - analogdevicesinc/tmcl_ros@cda479f863 (MIT)
extends: [stepper-3xx, globals-serial, globals-can, globals-program, globals-supervision, globals-storage, user-variables]
version_strings: ["343"]
module_numbers: [343]
motors: 3
global:
  0:
    67: ascii mode
    74: encoder configuration
    80: shutdown pin function
    131: last tmcl error
