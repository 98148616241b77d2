version: 1
family: facts-classic
description: The oldest steppers
documented_for: [TMCM-110, TMCM-113, TMCM-303, TMCM-310, TMCM-610, TMCM-611, TMCM-612]
axis:
  0-1: {signed: true, unit: usteps, range: [-8388608, 8388607], access: RW}
  6-7: {signed: false, share: {of: 255}, range: [0, 255], access: RWE}
  8-11: {signed: false, range: [0, 1], access: R}
  136: {signed: false, unit: internal, range: [0, 2047], access: RWE}
  137: {signed: false, range: [0, 13], access: RWE}
  140:
    signed: false
    range: [0, 6]
    access: RWE
    values:
      0: fullstep
      1: halfstep
      2: 4 microsteps
      3: 8 microsteps
      4: 16 microsteps
      5: 32 microsteps
      6: 64 microsteps
  142: {signed: true, unit: usteps, range: [-8388608, 8388607], access: RW}
  143-145: {signed: false, range: [0, 7], access: RWE}
  146: {signed: false, range: [0, 128], access: RWE}
  147-148: {signed: false, range: [0, 1], access: RWE}
  193:
    signed: false
    range: [1, 3]
    access: RWE
    values: {1: left switch, 2: right then left switch, 3: three switches}
  194-195: {signed: false, range: [0, 8], access: RWE}
  203: {signed: true, unit: internal, range: [-1, 2048], access: RWE, values: {-1: always on, 2048: off}, inferred: [values]}
  204: {signed: false, range: [0, 65535], access: RWE, values: {0: never}}
  205: {signed: false, range: [0, 7], access: RWE, values: {0: off}, inferred: [values]}
  206: {signed: false, range: [0, 7], access: R}
  208: {access: R}
  209: {signed: true, unit: encoder steps, access: RW}
  210: {access: RWE}
  211: {signed: false, unit: internal, range: [0, 2048], access: RWE, values: {0: off, 2048: off}, inferred: [values]}
  212: {signed: false, range: [0, 65535], access: RWE, values: {0: off}, inferred: [values]}
  213: {signed: false, range: [0, 255], access: RW}
  214: {signed: false, unit: 10 ms, range: [1, 65535], access: RWE}
