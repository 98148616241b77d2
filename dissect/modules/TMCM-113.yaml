version: 1
model: TMCM-113
aliases: [PD-113]
description: stepper
sources:
  - PD-113 firmware manual (facts only)
extends: [stepper-classic, globals-serial, globals-program, facts-divisors, facts-classic, facts-globals]
version_strings: ["113"]
module_numbers: [113]
motors: 1
commands:
  [ROR, ROL, MST, MVP, SAP, GAP, STAP, RSAP, SGP, GGP, STGP, RSGP, SIO, GIO, RFS, SCO, GCO, CCO,
   SAC, CALC, COMP, JC, JA, CSUB, RSUB, WAIT, STOP, CALCX, AAP, AGP, CLE, UF0, UF1, UF2, UF3, UF4,
   UF5, UF6, UF7]
axis:
  3: {access: RW}
  6-7: {full_scale_ma: 2800}
  135: {signed: false, range: [0, 2047]}
  136: acceleration threshold
  137: {name: acceleration divisor, worked_out_by: [5]}
  142: snapshot position
  143: max current at rest
  144: max current at low acceleration
  145: max current at high acceleration
  146: {name: acceleration factor, worked_out_by: [5]}
  147: {name: ref switch disable flag, inferred: [signed, range, access]}
  148: {name: limit switch disable flag, inferred: [signed, range, access]}
  151: {name: position latch flag, signed: false, range: [0, 1], access: R}
  194-195:
    values:
      0: max velocity
      1: 1/2 of max velocity
      2: 1/4 of max velocity
      3: 1/8 of max velocity
      4: 1/16 of max velocity
      5: 1/32 of max velocity
      6: 1/64 of max velocity
      7: 1/128 of max velocity
      8: 1/256 of max velocity
  203: {divisor: 154, values: {-1: always on, 2048: off}}
  204: {values: {0: never}}
  205: {values: {0: off}}
  211: {divisor: 154, values: {0: off, 2048: off}}
  212: {name: max encoder deviation, values: {0: off}, inferred: [signed, range, access]}
  215: {name: absolute encoder value, signed: false, unit: encoder steps, range: [0, 255], access: R}
global:
  0:
    64: {name: eeprom magic, role: eeprom-magic}
    65:
      range: [0, 7]
      values:
        0: 9600 baud
        1: 14400 baud
        2: 19200 baud
        3: 28800 baud
        4: 38400 baud
        5: 57600 baud
        6: 76800 baud
        7: 115200 baud
    66: {range: [0, 255]}
    67: ascii mode
    70: can send id
    71: {name: can receive id, role: can-id}
    73: configuration eeprom lock flag
    75: {inferred: [unit]}
    80: {name: shutdown pin function, role: option}
    81: {name: protection mode, role: program-protection}
    129: download mode
    132: {inferred: [range]}
  2:
    0-55: {name: "user variable {n}", signed: true, access: RWE}
ports:
  0:
    0-1: {name: "digital input {n}", range: [0, 1], access: R}
    255: {name: all digital inputs, access: R}
  1:
    0-1: {name: "analog input {n}", range: [0, 1023], access: R}
  2:
    0-1: {name: "digital output {n}", range: [0, 1], access: RW}
    255: {name: all digital outputs, range: [-1, 255], access: RW}
