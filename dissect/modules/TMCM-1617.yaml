version: 1
model: TMCM-1617
description: BLDC
sources:
  - TMCM-1617 firmware manual (facts only)
  - analogdevicesinc/tmcl_ros@cda479f863 (MIT)
  - analogdevicesinc/PyTrinamic@16bde95783 (MIT)
  - analogdevicesinc/tmcl_ros@950c0b028e (MIT)
extends: [servo-1617, globals-serial, globals-can, globals-program, user-variables, facts-servo, facts-globals]
version_strings: ["1617"]
module_numbers: [1617]
motors: 1
chips: {0: TMC4671, 1: TMC6200}
commands:
  [ROR, ROL, MST, MVP, SAP, GAP, STAP, RSAP, SGP, GGP, STGP, RSGP, SIO, GIO, CALC, COMP, JC, JA,
   CSUB, RSUB, WAIT, STOP, CALCX, AAP, AGP, CLE, UF0, UF1, UF2, UF3, UF4, UF5, UF6, UF7]
axis:
  10: {access: RWEX}
  11: {name: maximum current, role: run-current, range: [0, 18000], access: RWEX}
  12: {range: [0, 18000], access: RWEX}
  14: {signed: false, range: values, access: RWEX}
  15: {signed: false, range: [0, 3], access: RWEX, values: {0: disabled, 1: open loop, 2: digital hall, 3: abn encoder}}
  25-26: {signed: false, range: [0, 1], values: {0: same, 1: abn}}
  30: {range: [-18000, 18000]}
  41: {inferred: [signed, unit]}
  43: {name: maximum velocity, role: max-velocity, scaled_by: [27]}
  44: {access: RWEX}
  141: {range: [60, 300]}
  156: {signed: false, inferred: [signed]}
  170: thermal winding time constant 1
  171: iit limit 1
  172: iit sum1
  173: thermal winding time constant 2
  174: iit limit 2
  175: iit sum2
  176: {name: clear iit exceeded flag, role: action}
ports:
  0:
    0-3: "digital input {n}"
