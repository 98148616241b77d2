version: 1
model: TMCM-3110
description: stepper
sources:
  - analogdevicesinc/tmcl_ros@cda479f863 (MIT)
  - analogdevicesinc/PyTrinamic@16bde95783 (MIT)
extends: [stepper-1140, globals-serial, globals-can, globals-program, globals-supervision, globals-storage, globals-timers, user-variables]
version_strings: ["3110"]
module_numbers: [3110]
motors: 3
axis:
  0: {name: target position, signed: true}
  1: {name: actual position, signed: true}
  3: {name: actual velocity, signed: true}
  150: end switch power down
  174: {name: stallguard2 threshold, signed: true}
  201: encoder mode
  210: {name: encoder prescaler, role: encoder-scale}
  213: {name: group index, role: group-index}
  254: step direction mode
global:
  0:
    67: ascii mode
    79: limit switch polarity
    90: reverse shaft direction
    131: last tmcl error
    255: suppress reply
  3:
    27: stop left 0
    28: stop right 0
    29: stop left 1
    30: stop right 1
    31: stop left 2
    32: stop right 2
    39: input 0
    40: input 1
    41: input 2
    42: input 3
    43: input 4
    44: input 5
    45: input 6
    46: input 7
