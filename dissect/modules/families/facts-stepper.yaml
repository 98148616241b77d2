version: 1
family: facts-stepper
description: What the steppers with stallGuard2 have in common
documented_for: [TMCM-1110, TMCM-1290, TMCM-3351, TMCM-6110]
axis:
  0-1: {signed: true, unit: usteps, range: [-2147483648, 2147483647], access: RW}
  6-7: {signed: false, share: {of: 255, steps: 32}, range: [0, 255], access: RW, scaled_by: [179]}
  8-11: {signed: false, range: [0, 1], access: R}
  140:
    signed: false
    range: [0, 8]
    access: RW
    values:
      0: fullstep
      1: halfstep
      2: 4 microsteps
      3: 8 microsteps
      4: 16 microsteps
      5: 32 microsteps
      6: 64 microsteps
      7: 128 microsteps
      8: 256 microsteps
  160-161: {signed: false, range: [0, 1], access: RW}
  162: {signed: false, range: [0, 3], access: RW}
  163: {signed: false, range: [0, 1], access: RW, values: {0: spread cycle, 1: constant off time}}
  165: {range: [0, 15], access: RW}
  166: {signed: false, range: [0, 8], access: RW}
  167: {signed: false, range: [0, 15], access: RW, values: {0: driver off}}
  168: {signed: false, range: [0, 1], access: RW, values: {0: half current, 1: quarter current}}
  169:
    signed: false
    range: [0, 3]
    access: RW
    values: {0: every 32 readings, 1: every 8 readings, 2: every 2 readings, 3: every reading}
  170: {signed: false, range: [0, 15], access: RW}
  171: {signed: false, range: [0, 3], access: RW, values: {0: 1 step, 1: 2 steps, 2: 4 steps, 3: 8 steps}}
  172: {signed: false, range: [0, 15], access: RW, values: {0: CoolStep off}}
  173: {signed: false, range: [0, 1], access: RW}
  174: {signed: true, range: [-64, 63], access: RW}
  175-176: {signed: false, range: [0, 3], access: RW}
  177: {signed: false, range: [0, 1], access: RW}
  180: {signed: false, share: {of: 31, steps: 32}, range: [0, 31], access: R}
  183: {signed: false, share: {of: 255, steps: 32}, range: [0, 255], access: RW, scaled_by: [179]}
  184: {signed: false, range: [0, 1], access: RW}
  193:
    signed: false
    range: values
    access: RW
    values:
      1: left switch
      2: right then left switch
      3: "right switch, then left from both sides"
      4: left switch from both sides
      5: "home switch backward, turn at left switch"
      6: "home switch forward, turn at right switch"
      7: home switch forward
      8: home switch backward
      65: right switch
      66: left then right switch
      67: "left switch, then right from both sides"
      68: right switch from both sides
      133: "inverted home switch backward, turn at left switch"
      134: "inverted home switch forward, turn at right switch"
      135: inverted home switch forward
      136: inverted home switch backward
  196-199: {signed: true, unit: usteps, range: [-2147483648, 2147483647], access: R}
  200:
    signed: false
    share: {of: 255, steps: 32}
    range: [0, 255]
    access: RW
    scaled_by: [179]
    values: {0: same as the run current}
  206: {signed: false, range: [0, 1023], access: R}
  207: {signed: false, range: [0, 3], access: R}
  208: {signed: false, range: [0, 255], access: R}
  209: {signed: true, unit: usteps, range: [-2147483648, 2147483647], access: RW}
  212: {signed: false, unit: encoder steps, range: [0, 2147483647], access: RW, values: {0: off}}
