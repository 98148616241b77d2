version: 1
family: facts-six-point
description: The steppers with six-point ramps
documented_for: [TMCM-1290]
axis:
  2: {signed: true, unit: pps, range: [-7999774, 7999774], access: RW}
  3: {signed: true, unit: pps, range: [-7999774, 7999774], access: R}
  4: {signed: false, unit: pps, range: [0, 7999774], access: RW}
  5: {signed: false, unit: pps^2, range: [117, 7629278], access: RW}
  12-14: {signed: false, range: [0, 1], access: RW}
  15: {signed: false, unit: pps^2, range: [117, 7629278], access: RW}
  16: {signed: false, unit: pps, range: [0, 1000000], access: RW, values: {0: one stage}}
  17-18: {signed: false, unit: pps^2, range: [117, 7629278], access: RW}
  19-20: {signed: false, unit: pps, range: [0, 249999], access: RW}
  21: {signed: false, unit: 32 us, range: [0, 65535], access: RW}
  22-23: {signed: false, unit: pps, range: [0, 7999774], access: RW}
  24-28: {signed: false, range: [0, 1], access: RW}
  29: {signed: false, unit: pps, range: [0, 7999774], access: R}
  31: {signed: false, unit: 0.16384 s, range: [0, 15], access: RW}
  32: {signed: false, range: [0, 1023], access: RW}
  33: {signed: false, range: [0, 255], access: RW}
  127:
    signed: false
    range: [0, 2]
    access: RW
    values: {0: last target position, 1: actual position, 2: encoder position}
  164: {signed: false, range: [0, 1], access: RW}
  178: {signed: false, range: [0, 255], access: RW, values: {0: full scale}}
  181: {signed: false, unit: pps, range: [0, 7999774], access: RW, values: {0: off}, inferred: [values]}
  182: {signed: false, unit: pps, range: [0, 7999774], access: RW}
  186: {signed: false, unit: pps, range: [0, 7999774], access: RW}
  187: {signed: false, range: [0, 15], access: RW, values: {0: StealthChop off}, inferred: [values]}
  188: {signed: false, range: [0, 255], access: RW}
  189: {signed: false, range: [0, 255], access: R}
  190: {signed: false, range: [0, 1], access: R}
  191: {signed: false, range: [0, 3], access: RW, values: {0: 15.625 kHz, 1: 23.426 kHz, 2: 31.25 kHz, 3: 39.024 kHz}}
  192: {signed: false, range: [0, 1], access: RW}
  194-195: {signed: false, unit: pps, range: [0, 7999774], access: RW}
  202: {signed: false, unit: fullsteps, range: [0, 32768], access: RW}
  204:
    signed: false
    range: [0, 3]
    access: RW
    values: {0: normal, 1: freewheeling, 2: coil shorted on the low side, 3: coil shorted on the high side}
  213: {signed: false, range: [0, 255], access: RW, values: {0: no group}}
  214: {signed: false, unit: 10 ms, range: [0, 417], access: RW}
  251: {signed: false, range: [0, 1], access: RW}
  255: {signed: false, range: [0, 1], access: RW, values: {0: internal units, 1: pps}}
