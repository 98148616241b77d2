version: 1
family: stepper-oldest
description: What all of the oldest stepper modules have
axis:
  0: {name: target position, role: target-position}
  1: {name: actual position, role: actual-position}
  2: {name: target velocity, role: target-velocity}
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
  135: {name: actual acceleration, role: measurement}
  138: {name: ramp mode, role: ramp-mode}
  140: {name: microstep resolution, role: microsteps}
  141: ref switch tolerance
  149: soft stop flag
  153: {name: ramp divisor, role: ramp-divisor}
  154: {name: pulse divisor, role: pulse-divisor}
  193: {name: reference search mode, role: homing-mode}
  194: {name: reference search speed, role: homing-speed}
  195: {name: reference switch speed, role: homing-speed}
  203: mixed decay threshold
  204: freewheeling delay
  205: {name: stall threshold, role: stall-threshold}
  206: {name: load value, role: load}
  208: {name: driver error flags, role: measurement}
  211: fullstep threshold
