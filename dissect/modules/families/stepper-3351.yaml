version: 1
family: stepper-3351
description: The TMCM-3351 and its kin
extends: [stepper-closed-loop]
axis:
  4: max velocity
  6: max current
  12: right limit switch enable polarity
  13: left limit switch enable polarity
  33: swap limit switches
  34: limit switch soft stop
  35: bow scaler
  50: torque
  110: cl max gamma
  117: cl correction vel i clip
  118: cl correction vel dv clock
  119: cl correction vel dv clip
  129: closed loop
  133: cl init flag
  136: enc vmean wait
  137: enc vmean filter
  138: enc vmean int
  177: short to ground protection
  179: vsense
  195: reference switch speed
  196: reference switch distance
  204: freewheeling mode
  207: extended error flags
  208: driver error flags
