version: 1
model: TMCM-1370
description: stepper
sources:
  - analogdevicesinc/PyTrinamic@16bde95783 (MIT)
extends: [stepper-1370, globals-serial, globals-program, globals-timers, user-variables]
version_strings: ["1370"]
module_numbers: [1370]
motors: 1
axis:
  214: setting delay
global:
  0:
    68: {name: serial heartbeat, role: serial-heartbeat}
    81: {name: protection mode, role: program-protection}
    84: {name: eeprom coordinate store, role: store-coordinates}
    85: zero user variables
    87: {name: serial secondary address, role: serial-secondary-address}
    90: reverse shaft direction
    129: download mode
    133: random number
    255: suppress reply
  3:
    27: stop left 0
    28: stop right 0
    39: input 0
    40: input 1
