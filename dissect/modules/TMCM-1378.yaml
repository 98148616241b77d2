version: 1
model: TMCM-1378
description: stepper
sources:
  - analogdevicesinc/tmcl_ros@cda479f863 (MIT)
  - analogdevicesinc/PyTrinamic@16bde95783 (MIT)
extends: [stepper-1370, globals-can, globals-program, globals-timers, user-variables]
version_strings: ["1378"]
module_numbers: [1378]
motors: 1
axis:
  185: chopper synchronization
  186: pwm threshold speed
  187: pwm grad
  188: pwm amplitude
  189: pwm scale
  190: pwm mode
  191: pwm frequency
  192: pwm autoscale
  197: last reference switch position
  214: power down delay
global:
  0:
    72: io mode
    75: telegram pause time
    76: serial host address
    80: shutdown pin function
    81: {name: protection mode, role: program-protection}
    82: {name: can heartbeat, role: can-heartbeat}
    83: {name: can secondary address, role: can-secondary-id}
    84: {name: eeprom coordinate store, role: store-coordinates}
    85: zero user variables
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
