version: 1
model: TMCM-140
description: stepper
sources:
  - acq4/acq4@074199f8c5 (MIT)
extends: [user-variables, facts-divisors, facts-globals]
version_strings: ["140"]
module_numbers: [140]
motors: 1
axis:
  0: {name: target position, role: target-position}
  1: {name: actual position, role: actual-position}
  2: {name: target speed, role: target-velocity}
  3: {name: actual speed, role: actual-velocity}
  4: {name: maximum speed, role: max-velocity}
  5: {name: maximum acceleration, role: max-acceleration}
  6: {name: maximum current, role: run-current}
  7: {name: standby current, role: standby-current}
  8: {name: target pos reached, role: position-reached}
  9: {name: ref switch status, role: home-switch}
  10: {name: right limit switch status, role: right-switch}
  11: {name: left limit switch status, role: left-switch}
  12: {name: right limit switch disable, role: right-stop-disable}
  13: {name: left limit switch disable, role: left-stop-disable}
  130: minimum speed
  135: {name: acceleration, role: measurement}
  138: {name: ramp mode, role: ramp-mode}
  140: {name: microstep resolution, role: microsteps}
  149: soft stop flag
  153: {name: ramp divisor, role: ramp-divisor}
  154: {name: pulse divisor, role: pulse-divisor}
  193: {name: referencing mode, role: homing-mode}
  194: {name: referencing search speed, role: homing-speed}
  195: {name: referencing switch speed, role: homing-speed}
  196: distance end switches
  203: mixed decay threshold
  204: freewheeling
  205: {name: stall detection threshold, role: stall-threshold}
  206: {name: actual load value, role: load}
  208: {name: driver error flags, role: measurement}
  209: {name: encoder position, role: encoder-position}
  210: {name: encoder prescaler, role: encoder-scale}
  211: fullstep threshold
  212: maximum encoder deviation
  214: power down delay
  215: absolute encoder value
global:
  0:
    64: {name: eeprom magic, role: eeprom-magic}
    65: baud rate
    66: {name: serial address, role: serial-address}
    67: ascii mode
    73: eeprom lock
    77: auto start mode
    81: {name: tmcl code protection, role: program-protection}
    84: {name: coordinate storage, role: store-coordinates}
    128: {name: tmcl application status, role: program-status}
    129: download mode
    130: tmcl program counter
    132: {name: tick timer, role: tick-timer}
    133: random number
