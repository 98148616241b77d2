version: 1
family: stepper-121x
description: The TMCM-1210 and TMCM-1211
extends: [stepper-12xx]
axis:
  0: {name: target position, signed: true}
  1: {name: actual position, signed: true}
  2: {name: target velocity, signed: true}
  3: {name: actual velocity, signed: true}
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
  161: double edge steps
  174: {name: stallguard2 threshold, signed: true}
  181: {name: smartenergy stall velocity, role: stall-velocity}
  184: random toff mode
  185: chopper synchronization
  198: latched actual position
  199: latched encoder position
  201: encoder mode
  207: {name: error flags, role: stop-reason}
  208: {name: status flags, role: driver-flags}
  210: {name: encoder resolution, role: encoder-scale}
  255: {name: unit mode, role: unit-mode}
