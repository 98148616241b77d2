version: 1
model: TMCM-1110
description: stepper
sources:
  - analogdevicesinc/PyTrinamic@16bde95783 (MIT)
extends: [stepper-divisors, globals-serial, globals-can, globals-program, globals-supervision, globals-timers, user-variables]
version_strings: ["1110"]
module_numbers: [1110]
motors: 1
axis:
  0: {name: target position, signed: true}
  1: {name: actual position, signed: true}
  3: {name: actual velocity, signed: true}
  138: {name: ramp type, role: ramp-mode}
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
  141: reference switch tolerance
  150: end switch power down
  174: {name: stallguard2 threshold, signed: true}
  209: {name: encoder position, role: encoder-position}
  210: {name: encoder prescaler, role: encoder-scale}
  212: max encoder deviation
  213: {name: group index, role: group-index}
  254: step direction mode
global:
  0:
    78: io mode
    79: end switch polarity
    81: {name: tmcl code protection, role: program-protection}
    84: {name: eeprom coordinate store, role: store-coordinates}
    85: zero user variables
    90: reverse shaft direction
    133: random number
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
