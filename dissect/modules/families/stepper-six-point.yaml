version: 1
family: stepper-six-point
description: Steppers with six-point ramps
extends: [stepper-supply]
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
  10: {name: right endstop, role: right-switch}
  11: {name: left endstop, role: left-switch}
  15: a1
  16: v1
  17: {name: max deceleration, role: max-deceleration}
  18: d1
  19: start velocity
  20: stop velocity
  21: ramp wait time
  22: high speed threshold
  23: min dcstep speed
  26: soft stop
  27: high speed chopper mode
  28: high speed fullstep mode
  29: {name: measured speed, role: measurement}
  31: power down ramp
  32: dcstep time
  33: dcstep stallguard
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
  180: {name: smartenergy actual current, role: actual-current}
  182: smartenergy threshold speed
  186: pwm threshold speed
  187: pwm grad
  188: pwm amplitude
  189: pwm scale
  190: pwm mode
  191: pwm frequency
  192: pwm autoscale
  193: {name: reference search mode, role: homing-mode}
  194: {name: reference search speed, role: homing-speed}
  204: freewheeling mode
  206: {name: load value, role: load}
  214: power down delay
