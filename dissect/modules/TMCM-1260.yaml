version: 1
model: TMCM-1260
description: stepper
sources:
  - analogdevicesinc/tmcl_ros@cda479f863 (MIT)
  - analogdevicesinc/PyTrinamic@16bde95783 (MIT)
extends: [stepper-1240, globals-serial, globals-can, globals-program, globals-supervision, globals-timers, user-variables]
version_strings: ["1260"]
module_numbers: [1260]
motors: 1
axis:
  0: {name: target position, signed: true}
  1: {name: actual position, signed: true}
  2: {name: target velocity, signed: true}
  3: {name: actual velocity, signed: true}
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
global:
  0:
    81: {name: protection mode, role: program-protection}
    84: {name: eeprom coordinate store, role: store-coordinates}
    85: zero user variables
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
