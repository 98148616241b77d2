version: 1
family: stepper-127x
description: The TMCM-1270 and its kin
extends: [stepper-six-point]
axis:
  0: {name: target position, signed: true}
  1: {name: actual position, signed: true}
  2: {name: target velocity, signed: true}
  3: {name: actual velocity, signed: true}
  9: {name: home switch, role: home-switch}
  12: automatic right stop
  13: automatic left stop
  14: {name: swap switch inputs, role: swap-switches}
  24: right switch polarity
  25: left switch polarity
  127: {name: relative positioning option code, role: relative-base}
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
  177: short to ground protection
  181: {name: smartenergy stall velocity, role: stall-velocity}
  184: random toff mode
  185: chopper synchronization
  195: {name: ref switch speed, role: homing-speed}
  196: right limit switch position
  197: {name: last reference position, role: last-reference}
  201: encoder mode
  202: {name: motor full step resolution, role: full-steps}
  203: pwm symmetric
  207: {name: extended error flags, role: stop-reason}
  208: {name: drv status flags, role: driver-flags}
  209: {name: encoder position, role: encoder-position}
  210: {name: encoder resolution, role: encoder-scale}
  212: max encoder deviation
  255: {name: unit mode, role: unit-mode}
