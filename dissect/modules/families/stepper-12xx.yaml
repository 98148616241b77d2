version: 1
family: stepper-12xx
description: The TMCM-1210 to TMCM-1290 and their kin
extends: [stepper-six-point]
axis:
  6-7: {scaled_by: [178, 179]}
  9: {name: home switch, role: home-switch}
  12: {name: right limit switch disable, role: right-stop-disable}
  13: {name: left limit switch disable, role: left-stop-disable}
  14: {name: swap limit switches, role: swap-switches}
  24: right limit switch polarity
  25: left limit switch polarity
  127: {name: relative positioning option, role: relative-base}
  160: step interpolation enable
  178: global current scaler
  195: {name: reference switch speed, role: homing-speed}
  196: reference switch distance
  197: {name: last reference switch position, role: last-reference}
  202: {name: fullstep resolution, role: full-steps}
  209: {name: encoder position, role: encoder-position}
  212: max encoder deviation
  251: reverse shaft
