version: 1
model: TMCM-1210
description: stepper
sources:
  - analogdevicesinc/PyTrinamic@16bde95783 (MIT)
extends: [stepper-121x, globals-serial, globals-program, globals-timers, user-variables]
version_strings: ["1210"]
module_numbers: [1210]
motors: 1
global:
  0:
    68: serial heartbeat
    81: protection mode
    82: can heartbeat
    83: can secondary address
    84: eeprom coordinate store
    85: zero user variables
    129: download mode
    133: random number
    255: suppress reply
  3:
    27: stop left 0
    28: stop right 0
    39: input 0
