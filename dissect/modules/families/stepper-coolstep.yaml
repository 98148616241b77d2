version: 1
family: stepper-coolstep
description: Steppers with linear ramps and CoolStep
axis:
  0: target position
  1: actual position
  2: {name: target velocity, signed: true}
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
  140: microstep resolution
  162: chopper blank time
  163: constant toff mode
  164: disable fast decay comparator
  165: chopper hysteresis end
  166: chopper hysteresis start
  167: chopper off time
  168: smartenergy current minimum
  169: smartenergy current down step
  170: smartenergy hysteresis
  171: smartenergy current up step
  172: smartenergy hysteresis start
  173: stallguard2 filter enable
  174: stallguard2 threshold
  175: slope control high side
  176: slope control low side
  177: short to ground protection
  178: short detection time
  179: vsense
  180: smartenergy actual current
  181: smartenergy stall velocity
  182: smartenergy threshold speed
  183: smartenergy slow run current
  184: random toff mode
  193: reference search mode
  194: reference search speed
  195: reference switch speed
  196: reference switch distance
  204: freewheeling delay
  206: load value
  207: extended error flags
  208: drv status flags
  214: power down delay
