version: 1
model: TMCM-6110
description: stepper
sources:
  - analogdevicesinc/tmcl_ros@cda479f863 (MIT)
  - analogdevicesinc/PyTrinamic@16bde95783 (MIT)
  - TMCM-6110 firmware manual, for the speed limit (facts only)
extends: [stepper-divisors, globals-serial, globals-can, globals-program, globals-supervision, globals-storage, globals-timers, user-variables]
version_strings: ["6110"]
module_numbers: [6110]
motors: 6
axis:
  0: {name: target position, signed: true}
  1: {name: actual position, signed: true}
  2: {name: target velocity, unit: internal, range: [-2047, 2047]}
  3: {name: actual velocity, signed: true}
  138: {name: ramp mode, role: ramp-mode}
  141: ref switch tolerance
  150: end switch power down
  174: {name: stallguard2 threshold, signed: true}
  197: last reference switch position
  200: boost current
  213: {name: group index, role: group-index}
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
    33: stop left 3
    34: stop right 3
    35: stop left 4
    36: stop right 4
    37: stop left 5
    38: stop right 5
    39: input 0
    40: input 1
    41: input 2
    42: input 3
    43: input 4
    44: input 5
    45: input 6
    46: input 7
