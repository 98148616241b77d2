version: 1
model: TMCM-3216
description: stepper
sources:
  - analogdevicesinc/PyTrinamic@16bde95783 (MIT)
extends: [stepper-1290, globals-can, globals-program, globals-timers, user-variables]
version_strings: ["3216"]
module_numbers: [3216]
motors: 3
global:
  0:
    65: rs485 baud rate
    66: {name: serial address, role: serial-address}
    68: {name: serial heartbeat, role: serial-heartbeat}
    75: telegram pause time
    76: serial host address
    81: {name: protection mode, role: program-protection}
    82: {name: can heartbeat, role: can-heartbeat}
    83: {name: can secondary address, role: can-secondary-id}
    84: {name: eeprom coordinate store, role: store-coordinates}
    85: zero user variables
    86: serial secondary address
    129: download mode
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
