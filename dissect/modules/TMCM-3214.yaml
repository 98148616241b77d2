version: 1
model: TMCM-3214
description: stepper
sources:
  - analogdevicesinc/PyTrinamic@e0c4f49103 (MIT)
extends: [stepper-1240, globals-serial, globals-program, user-variables]
version_strings: ["3214"]
module_numbers: [3214]
motors: 3
global:
  0:
    67: ascii mode
    68: {name: serial heartbeat, role: serial-heartbeat}
    69: can bit rate
    70: can receive id
    71: can send id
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
