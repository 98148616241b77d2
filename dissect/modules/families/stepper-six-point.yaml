version: 1
family: stepper-six-point
description: Steppers with six-point ramps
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
  10: right endstop
  11: left endstop
  15: a1
  16: v1
  17: max deceleration
  18: d1
  19: start velocity
  20: stop velocity
  21: ramp wait time
  22: high speed threshold
  23: min dcstep speed
  26: soft stop
  27: high speed chopper mode
  28: high speed fullstep mode
  29: measured speed
  31: power down ramp
  32: dcstep time
  33: dcstep stallguard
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
  180: smartenergy actual current
  182: smartenergy threshold speed
  186: pwm threshold speed
  187: pwm grad
  188: pwm amplitude
  189: pwm scale
  190: pwm mode
  191: pwm frequency
  192: pwm autoscale
  193: reference search mode
  194: reference search speed
  204: freewheeling mode
  206: load value
  214: power down delay
