version: 1
model: TMCM-1141
description: stepper
sources:
  - analogdevicesinc/PyTrinamic@16bde95783 (MIT)
extends: [stepper-divisors, globals-serial, globals-program, globals-timers, user-variables]
version_strings: ["1141"]
module_numbers: [1141]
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
  197: last reference switch position
  200: boost current
global:
  0:
    67: ascii mode
    68: {name: serial heartbeat, role: serial-heartbeat}
    79: limit switch polarity
    81: {name: protection mode, role: program-protection}
    84: {name: eeprom coordinate store, role: store-coordinates}
    85: zero user variables
    87: {name: serial secondary address, role: serial-secondary-address}
    90: reverse shaft direction
    129: download mode
    131: last tmcl error
    133: random number
    255: suppress reply
  3:
    27: stop left 0
    28: stop right 0
    39: input 0
    40: input 1
    41: input 2
    42: input 3
