version: 1
model: TMCM-351
description: stepper
sources:
  - analogdevicesinc/tmcl_ros@cda479f863 (MIT)
  - TMCM-351 firmware manual, for the speed limit (facts only)
extends: [stepper-3xx, globals-serial, globals-can, globals-program, globals-supervision, globals-storage, user-variables]
version_strings: ["351"]
module_numbers: [351]
motors: 3
axis:
  2: {name: target velocity, signed: true, unit: internal, range: [-2047, 2047]}
global:
  0:
    67: ascii mode
    80: shutdown pin function
    131: last tmcl error
