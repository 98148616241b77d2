version: 1
family: stepper-3212
description: The TMCM-3212 and its kin
extends: [stepper-six-point]
axis:
  9: reference switch status
  12: right limit switch disable
  13: left limit switch disable
  14: swap limit switches
  24: right limit switch polarity
  25: left limit switch polarity
  127: relative positioning option
  179: vsense
  181: smartenergy stall velocity
  184: random toff mode
  185: chopper synchronization
  195: reference switch speed
  196: reference switch distance
  197: last reference switch position
  207: extended error flags
  208: driver error flags
  213: group index
  251: reverse shaft
