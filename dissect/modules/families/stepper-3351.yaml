version: 1
family: stepper-3351
description: The TMCM-3351 and its kin
extends: [stepper-closed-loop]
axis:
  4: {name: max velocity, role: max-velocity}
  6: {name: max current, role: run-current}
  12: {name: right limit switch enable polarity, role: right-stop-enable}
  13: {name: left limit switch enable polarity, role: left-stop-enable}
  33: {name: swap limit switches, role: swap-switches}
  34: limit switch soft stop
  35: bow scaler
  50: {name: torque, role: target-torque}
  110: cl max gamma
  117: cl correction vel i clip
  118: cl correction vel dv clock
  119: cl correction vel dv clip
  129: {name: closed loop, role: closed-loop}
  133: {name: cl init flag, role: closed-loop-ready}
  136: enc vmean wait
  137: enc vmean filter
  138: enc vmean int
  177: short to ground protection
  179: vsense
  195: {name: reference switch speed, role: homing-speed}
  196: reference switch distance
  204: freewheeling mode
  207: {name: extended error flags, role: stop-reason}
  208: {name: driver error flags, role: driver-flags}
