version: 1
family: facts-s-ramp
description: The steppers with S-shaped ramps
documented_for: [TMCM-3351]
axis:
  2: {signed: true, unit: pps, range: [-16777215, 16777215], access: RW}
  3: {signed: true, unit: pps, range: [-16777215, 16777215], access: R}
  4: {signed: false, unit: pps, range: [0, 16777215], access: RW}
  5: {signed: false, unit: pps^2, range: [0, 2147483647], access: RW}
  12-13: {signed: false, range: values, access: RW, values: {0: off, 1: stop if low, 3: stop if high}}
  14: {signed: false, range: [0, 1], access: RW, values: {0: trapezoid, 1: S-shaped}}
  15: {signed: false, unit: pps, range: [0, 16777215], access: RW}
  16-17: {signed: false, unit: pps^2, range: [0, 2147483647], access: RW}
  18: {signed: false, unit: pps, range: [0, 16777215], access: RW}
  19: {signed: false, unit: pps^2, range: [0, 2147483647], access: RW}
  20: {signed: false, unit: pps, range: [0, 16777215], access: RW}
  21: {signed: false, unit: pps^2, range: [0, 2147483647], access: RW, values: {0: no ramp}}
  22-25: {signed: false, unit: pps^3, range: [0, 2147483647], access: RW, scaled_by: [35]}
  26-27: {signed: true, unit: usteps, range: [-2147483648, 2147483647], access: RW}
  28: {signed: false, range: [0, 3], access: RW, values: {0: neither, 1: left, 2: right, 3: both}}
  29: {signed: false, range: [0, 2], access: RW, values: {0: normal ramp, 1: hard stop, 2: stop deceleration}}
  33: {signed: false, range: [0, 1], access: RW}
  34: {signed: false, range: [0, 1], access: RW, values: {0: hard stop, 1: deceleration ramp}}
  35: {signed: false, range: [1, 255], access: RW}
  50: {signed: true, range: [-255, 255], access: RW}
  108-109: {signed: false, unit: pps, range: [0, 16777215], access: RW}
  110: {signed: false, range: [0, 255], access: RW}
  111: {signed: false, range: [0, 511], access: RW}
  112: {signed: true, range: [-2147483648, 2147483647], access: RW}
  113-114: {signed: false, range: [0, 255], access: RW}
  115-116: {signed: false, range: [0, 16777215], access: RW}
  117-118: {signed: false, range: [0, 32767], access: RW}
  119: {signed: false, range: [0, 2147483647], access: RW}
  120-121: {signed: false, range: [0, 16777215], access: RW}
  123: {signed: false, range: [0, 255], access: R}
  124: {signed: false, range: [0, 16777215], access: RW}
  125-126: {signed: false, range: [0, 255], access: RW}
  127:
    signed: false
    range: [0, 2]
    access: RW
    values: {0: last target position, 1: actual position, 2: encoder position}
  129:
    signed: false
    range: [0, 3]
    access: RW
    values: {0: off, 1: on, 2: PID from actual velocity, 3: PID from zero velocity}
  131-132: {signed: true, unit: pps, range: [-2147483648, 2147483647], access: R}
  133: {signed: false, range: [0, 1], access: R, values: {0: not finished, 1: finished}}
  136-138: {access: RW}
  181: {signed: false, unit: pps, range: [0, 2147483647], access: RW, values: {0: off}, inferred: [values]}
  182: {signed: false, unit: pps, range: [0, 2147483647], access: RW}
  185: {signed: false, range: [0, 15], access: RW}
  186: {signed: false, unit: pps, range: [0, 2147483647], access: RW}
  187: {signed: false, range: [0, 15], access: RW, values: {0: StealthChop off}}
  188: {signed: false, range: [0, 255], access: RW}
  189: {signed: false, range: [0, 255], access: R}
  190: {signed: false, range: [0, 1], access: R, values: {0: StealthChop off, 1: StealthChop on}}
  191: {signed: false, range: [0, 3], access: RW, values: {0: 15.625 kHz, 1: 23.426 kHz, 2: 31.25 kHz, 3: 39.024 kHz}}
  192: {signed: false, range: [0, 1], access: RW, values: {0: off, 1: on}}
  194-195: {signed: false, unit: pps, range: [0, 16777215], access: RW}
  202: {signed: false, range: [0, 65535], access: RW}
  204:
    signed: false
    range: [0, 3]
    access: RW
    values: {0: normal, 1: freewheeling, 2: coil shorted on the low side, 3: coil shorted on the high side}
  213: {signed: false, unit: encoder steps, range: [0, 2147483647], access: RW, values: {0: off}}
  214: {signed: false, unit: 10 ms, range: [0, 65535], access: RW}
  249: {signed: false, range: [0, 255], access: RW, values: {0: no group}}
  251: {signed: false, range: [0, 1], access: RW}
