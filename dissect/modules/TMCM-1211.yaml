version: 1
model: TMCM-1211
description: stepper
sources:
  - analogdevicesinc/PyTrinamic@16bde95783 (MIT)
extends: [stepper-121x, globals-serial, globals-can, globals-program, globals-supervision, globals-timers, user-variables]
version_strings: ["1211"]
module_numbers: [1211]
motors: 1
global:
  0:
    78: io mode
    81: {name: protection mode, role: program-protection}
    84: {name: eeprom coordinate store, role: store-coordinates}
    85: zero user variables
    129: download mode
    133: random number
    255: suppress reply
  3:
    27: stop left 0
    28: stop right 0
    39: input 0
    40: input 1
    41: input 2
    42: input 3
    43: input 4
    44: input 5
    45: input 6
