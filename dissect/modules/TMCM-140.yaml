version: 1
model: TMCM-140
description: stepper
sources:
  - acq4/acq4@074199f8c5 (MIT)
extends: [user-variables]
version_strings: ["140"]
module_numbers: [140]
motors: 1
axis:
  0: target position
  1: actual position
  2: target speed
  3: actual speed
  4: maximum speed
  5: maximum acceleration
  6: maximum current
  7: standby current
  8: target pos reached
  9: ref switch status
  10: right limit switch status
  11: left limit switch status
  12: right limit switch disable
  13: left limit switch disable
  130: minimum speed
  135: acceleration
  138: ramp mode
  140: microstep resolution
  149: soft stop flag
  153: ramp divisor
  154: pulse divisor
  193: referencing mode
  194: referencing search speed
  195: referencing switch speed
  196: distance end switches
  203: mixed decay threshold
  204: freewheeling
  205: stall detection threshold
  206: actual load value
  208: driver error flags
  209: encoder position
  210: encoder prescaler
  211: fullstep threshold
  212: maximum encoder deviation
  214: power down delay
  215: absolute encoder value
global:
  0:
    64: eeprom magic
    65: baud rate
    66: serial address
    67: ascii mode
    73: eeprom lock
    77: auto start mode
    81: tmcl code protection
    84: coordinate storage
    128: tmcl application status
    129: download mode
    130: tmcl program counter
    132: tick timer
    133: random number
