version: 1
family: stepper-1240
description: The TMCM-1240 and its kin
extends: [stepper-12xx]
axis:
  161: double edge steps
  181: {name: smartenergy stall velocity, role: stall-velocity}
  184: random toff mode
  185: chopper synchronization
  207: {name: extended error flags, role: stop-reason}
  208: {name: drv status flags, role: driver-flags}
  210: encoder clear
  215: absolute resolver value
  216: {name: external encoder position, role: counter}
  217: external encoder resolution
  218: {name: external encoder max deviation, values: {0: off}, inferred: [values]}
  254: step direction mode
  255: {name: unit mode, role: unit-mode}
