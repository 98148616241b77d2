version: 1
family: facts-tmc262
description: The TMC26x driver and its homing, on the steppers with divisors
documented_for: [TMCM-6110]
clock_hz: 16000000
axis:
  150: {signed: false, range: [0, 1], access: RW}
  164: {signed: false, range: [0, 1], access: RW}
  178: {signed: false, range: [0, 3], access: RW}
  179: {signed: false, range: [0, 1], access: RW}
  181: {signed: false, unit: internal, divisor: 154, range: [0, 2047], access: RW, values: {0: off}, inferred: [values]}
  182: {signed: false, unit: internal, divisor: 154, range: [0, 2047], access: RW}
  194-195: {signed: false, unit: internal, divisor: 154, range: [0, 2047], access: RW}
  204: {signed: false, unit: 10 ms, range: [0, 65535], access: RW, values: {0: never}}
  213: {signed: false, range: [0, 255], access: RW, values: {0: no group}, inferred: [values]}
  214: {signed: false, unit: 10 ms, range: [1, 65535], access: RW}
