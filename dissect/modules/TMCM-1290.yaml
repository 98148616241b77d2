version: 1
model: TMCM-1290
description: stepper
sources:
  - analogdevicesinc/PyTrinamic@16bde95783 (MIT)
extends: [stepper-1290, globals-program, globals-timers, user-variables]
version_strings: ["1290"]
module_numbers: [1290]
motors: 1
global:
  0:
    65: serial baud rate
    66: {name: serial address, role: serial-address}
    68: {name: serial heartbeat, role: serial-heartbeat}
    76: serial host address
    78: io mode
    81: {name: protection mode, role: program-protection}
    84: {name: eeprom coordinate store, role: store-coordinates}
    85: zero user variables
    87: {name: serial secondary address, role: serial-secondary-address}
    129: download mode
    133: random number
    255: suppress reply
  3:
    27: stop left 0
    28: stop right 0
    39: input 0
    40: input 1
    41: input 2
