version: 1
family: stepper-1290
description: The TMCM-1290 and TMCM-3216
extends: [stepper-12xx]
axis:
  0: {name: target position, signed: true}
  1: {name: actual position, signed: true}
  2: {name: target velocity, signed: true}
  3: {name: actual velocity, signed: true}
  34: a2
  35: v2
  36: d2
  37: vmax minimum time
  38: {name: virtual stop left, role: virtual-stop-left}
  39: {name: virtual stop right, role: virtual-stop-right}
  40: virtual stop flags
  41: {name: virtual stop enable, role: virtual-stop-enable}
  42: virtual stop encoder mode
  43: pos comp position
  44: pos comp repeat
  45: pos comp output mask
  46: pos comp pulse length
  47: target reached output mask
  48: motion start input mask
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
  179: full scale current range
  181: {name: stop on stall velocity, role: stall-velocity}
  185: passive fast decay time
  201: encoder mode
  207: {name: error flags, role: stop-reason}
  208: {name: status flags, role: driver-flags}
  210: {name: encoder resolution, role: encoder-scale}
  220: stallguard4 result
  221: stallguard4 threshold
  222: stallguard4 filter enable
  223: stallguard4 angle offset
