version: 1
family: stepper-12xx
description: The TMCM-1210 to TMCM-1290 and their kin
extends: [stepper-six-point]
axis:
  9: home switch
  12: right limit switch disable
  13: left limit switch disable
  14: swap limit switches
  24: right limit switch polarity
  25: left limit switch polarity
  127: relative positioning option
  160: step interpolation enable
  178: global current scaler
  195: reference switch speed
  196: reference switch distance
  197: last reference switch position
  202: fullstep resolution
  209: encoder position
  212: max encoder deviation
  251: reverse shaft
