version: 1
model: TMCM-1617
description: BLDC
sources:
  - TMCM-1617 firmware manual (facts only)
  - analogdevicesinc/tmcl_ros@cda479f863 (MIT)
  - analogdevicesinc/PyTrinamic@16bde95783 (MIT)
extends: [servo-1617, globals-serial, globals-can, globals-program, user-variables]
version_strings: ["1617"]
module_numbers: [1617]
motors: 1
commands:
  [ROR, ROL, MST, MVP, SAP, GAP, STAP, RSAP, SGP, GGP, STGP, RSGP, SIO, GIO, CALC, COMP, JC, JA,
   CSUB, RSUB, WAIT, STOP, CALCX, AAP, AGP, CLE, UF0, UF1, UF2, UF3, UF4, UF5, UF6, UF7]
axis:
  10: {name: motor pole pairs, signed: false, range: [1, 255], access: RWEX}
  11: {name: maximum current, role: run-current, signed: false, unit: mA, range: [0, 18000], access: RWEX}
  12: {name: open loop current, signed: false, unit: mA, range: [0, 18000], access: RWEX}
  14: {name: motor type, signed: false, range: [0, 3], access: RWEX}
  15:
    name: commutation mode
    signed: false
    range: [0, 3]
    access: RWEX
    values: {0: disabled, 1: open loop, 2: digital hall, 3: abn encoder}
  40: {name: target velocity, unit: rpm}
  41: {name: ramp velocity, signed: true, unit: rpm}
  42: {name: actual velocity, unit: rpm}
  43: {name: maximum velocity, role: max-velocity, signed: false, unit: rpm, range: [0, 200000], access: RWEX}
  44: {name: acceleration, signed: false, unit: rpm/s, range: [0, 100000], access: RWEX}
  156: {name: status flags, signed: false}
  170: thermal winding time constant 1
  171: iit limit 1
  172: iit sum1
  173: thermal winding time constant 2
  174: iit limit 2
  175: iit sum2
  176: clear iit exceeded flag
