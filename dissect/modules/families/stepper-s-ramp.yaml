version: 1
family: stepper-s-ramp
description: Steppers with S-shaped ramps and virtual stops
extends: [stepper-supply]
axis:
  0: {name: target position, role: target-position, signed: true}
  1: {name: actual position, role: actual-position, signed: true}
  2: {name: target velocity, role: target-velocity, signed: true}
  3: {name: actual velocity, role: actual-velocity, signed: true}
  5: {name: max acceleration, role: max-acceleration}
  7: {name: standby current, role: standby-current}
  8: {name: position reached flag, role: position-reached}
  9: {name: home switch, role: home-switch}
  10: {name: right endstop, role: right-switch}
  11: {name: left endstop, role: left-switch}
  14: ramp type
  15: start velocity
  16: start acceleration
  17: {name: max deceleration, role: max-deceleration}
  18: break velocity
  19: final deceleration
  20: stop velocity
  21: stop deceleration
  22: bow 1
  23: bow 2
  24: bow 3
  25: bow 4
  26: {name: virtual stop left, role: virtual-stop-left}
  27: {name: virtual stop right, role: virtual-stop-right}
  28: {name: virtual stop enable, role: virtual-stop-enable}
  29: virtual stop mode
  127: {name: relative positioning option, role: relative-base}
  162: chopper blank time
  163: constant toff mode
  165: chopper hysteresis end
  166: chopper hysteresis start
  167: {name: chopper off time, role: driver-enable}
  168: smartenergy current minimum
  169: smartenergy current down step
  170: smartenergy hysteresis
  171: smartenergy current up step
  172: smartenergy hysteresis start
  173: stallguard2 filter enable
  174: {name: stallguard2 threshold, signed: true}
  180: {name: smartenergy actual current, role: actual-current}
  181: {name: smartenergy stall velocity, role: stall-velocity}
  182: smartenergy threshold speed
  184: random toff mode
  193: {name: reference search mode, role: homing-mode}
  194: {name: reference search speed, role: homing-speed}
  200: boost current
  206: {name: load value, role: load}
  209: {name: encoder position, role: encoder-position}
  210: {name: encoder resolution, role: encoder-scale}
  212: max position encoder deviation
  213: max velocity encoder deviation
  251: reverse shaft
