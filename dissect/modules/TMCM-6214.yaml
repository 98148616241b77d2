version: 1
model: TMCM-6214
description: stepper
sources:
  - analogdevicesinc/tmcl_ros@cda479f863 (MIT)
  - analogdevicesinc/PyTrinamic@16bde95783 (MIT)
extends: [stepper-6212, globals-serial, globals-can, globals-program, globals-supervision, globals-storage, globals-timers, user-variables]
version_strings: ["6214"]
module_numbers: [6214]
motors: 6
axis:
  40: position compare start
  41: position compare distance
  42: position compare output
  43: position compare output pulse length
  140:
    name: microstep resolution
    values:
      0: fullstep
      1: halfstep
      2: 4 microsteps
      3: 8 microsteps
      4: 16 microsteps
      5: 32 microsteps
      6: 64 microsteps
      7: 128 microsteps
      8: 256 microsteps
  174: {name: stallguard2 threshold, signed: true}
  177: disable short circuit protection
  240: deviation action
global:
  0:
    86: serial secondary address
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
