version: 1
family: stepper-coolstep
description: Steppers with linear ramps and CoolStep
axis:
  0: {name: target position, role: target-position}
  1: {name: actual position, role: actual-position}
  2: {name: target velocity, role: target-velocity, signed: true}
  3: {name: actual velocity, role: actual-velocity}
  4: {name: max velocity, role: max-velocity}
  5: {name: max acceleration, role: max-acceleration}
  6: {name: max current, role: run-current}
  7: {name: standby current, role: standby-current}
  8: {name: position reached flag, role: position-reached}
  9: {name: reference switch status, role: home-switch}
  10: {name: right endstop, role: right-switch}
  11: {name: left endstop, role: left-switch}
  12: {name: right limit switch disable, role: right-stop-disable}
  13: {name: left limit switch disable, role: left-stop-disable}
  130: minimum speed
  140: {name: microstep resolution, role: microsteps}
  162: chopper blank time
  163: constant toff mode
  164: disable fast decay comparator
  165: chopper hysteresis end
  166: chopper hysteresis start
  167: {name: chopper off time, role: driver-enable}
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
  180: {name: smartenergy actual current, role: actual-current}
  181: {name: smartenergy stall velocity, role: stall-velocity}
  182: smartenergy threshold speed
  183: smartenergy slow run current
  184: random toff mode
  193: {name: reference search mode, role: homing-mode}
  194: {name: reference search speed, role: homing-speed}
  195: {name: reference switch speed, role: homing-speed}
  196: reference switch distance
  204: freewheeling delay
  206: {name: load value, role: load}
  207: {name: extended error flags, role: stop-reason}
  208: {name: drv status flags, role: driver-flags}
  214: power down delay
