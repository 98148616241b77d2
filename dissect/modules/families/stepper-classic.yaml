version: 1
family: stepper-classic
description: The oldest stepper modules
axis:
  0: target position
  1: actual position
  2: target velocity
  3: actual velocity
  4: max velocity
  5: max acceleration
  6: max current
  7: standby current
  8: position reached flag
  9: reference switch status
  10: right endstop
  11: left endstop
  12: right limit switch disable
  13: left limit switch disable
  130: minimum speed
  135: actual acceleration
  138: ramp mode
  140: microstep resolution
  141: ref switch tolerance
  149: soft stop flag
  153: ramp divisor
  154: pulse divisor
  193: reference search mode
  194: reference search speed
  195: reference switch speed
  203: mixed decay threshold
  204: freewheeling delay
  205: stall threshold
  206: load value
  208: driver error flags
  209: encoder position
  210: encoder prescaler
  211: fullstep threshold
  214: power down delay
