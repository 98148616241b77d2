version: 1
family: stepper-s-ramp
description: Steppers with S-shaped ramps and virtual stops
axis:
  0: {name: target position, signed: true}
  1: {name: actual position, signed: true}
  2: {name: target velocity, signed: true}
  3: {name: actual velocity, signed: true}
  5: max acceleration
  7: standby current
  8: position reached flag
  9: home switch
  10: right endstop
  11: left endstop
  14: ramp type
  15: start velocity
  16: start acceleration
  17: max deceleration
  18: break velocity
  19: final deceleration
  20: stop velocity
  21: stop deceleration
  22: bow 1
  23: bow 2
  24: bow 3
  25: bow 4
  26: virtual stop left
  27: virtual stop right
  28: virtual stop enable
  29: virtual stop mode
  127: relative positioning option
  162: chopper blank time
  163: constant toff mode
  165: chopper hysteresis end
  166: chopper hysteresis start
  167: chopper off time
  168: smartenergy current minimum
  169: smartenergy current down step
  170: smartenergy hysteresis
  171: smartenergy current up step
  172: smartenergy hysteresis start
  173: stallguard2 filter enable
  174: {name: stallguard2 threshold, signed: true}
  180: smartenergy actual current
  181: smartenergy stall velocity
  182: smartenergy threshold speed
  184: random toff mode
  193: reference search mode
  194: reference search speed
  200: boost current
  206: load value
  209: encoder position
  210: encoder resolution
  212: max position encoder deviation
  213: max velocity encoder deviation
  251: reverse shaft
