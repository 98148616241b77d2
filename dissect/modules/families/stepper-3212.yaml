version: 1
family: stepper-3212
description: The TMCM-3212 and its kin
extends: [stepper-six-point]
axis:
  9: {name: reference switch status, role: home-switch}
  12: {name: right limit switch disable, role: right-stop-disable}
  13: {name: left limit switch disable, role: left-stop-disable}
  14: {name: swap limit switches, role: swap-switches}
  24: right limit switch polarity
  25: left limit switch polarity
  127: {name: relative positioning option, role: relative-base}
  179: vsense
  181: {name: smartenergy stall velocity, role: stall-velocity}
  184: random toff mode
  185: chopper synchronization
  195: {name: reference switch speed, role: homing-speed}
  196: reference switch distance
  197: {name: last reference switch position, role: last-reference}
  207: {name: extended error flags, role: stop-reason}
  208: {name: driver error flags, role: driver-flags}
  213: {name: group index, role: group-index}
  251: reverse shaft
