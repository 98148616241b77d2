version: 1
model: TMCM-1180
description: stepper
sources:
  - analogdevicesinc/tmcl_ros@cda479f863 (MIT)
  - TMCM-1180 firmware manual, for the speed limit (facts only)
extends: [stepper-1140, globals-serial, globals-can, globals-program, globals-supervision, user-variables]
version_strings: ["1180"]
module_numbers: [1180]
motors: 1
axis:
  2: {name: target velocity, unit: internal, range: [-2047, 2047]}
  210: {name: encoder prescaler, role: encoder-scale}
  215: absolute resolver value
  254: step direction mode
global:
  0:
    67: ascii mode
    74: external encoder
    80: shutdown pin function
    81: {name: protection mode, role: program-protection}
    84: {name: eeprom coordinate store, role: store-coordinates}
    85: zero user variables
    129: download mode
    131: last tmcl error
    133: random number
