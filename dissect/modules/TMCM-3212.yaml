version: 1
model: TMCM-3212
description: stepper
sources:
  - analogdevicesinc/tmcl_ros@cda479f863 (MIT)
  - TMCM-3212 manual V1.04 (facts only)
extends: [stepper-6212, globals-serial, globals-can, globals-program, globals-supervision, globals-storage, user-variables]
version_strings: ["3212"]
module_numbers: [3212]
motors: 3
commands:
  [ROR, ROL, MST, MVP, SAP, GAP, SGP, GGP, STGP, RSGP, SIO, GIO, RFS, SCO, GCO, CCO, CALC, COMP, JC,
   JA, CSUB, RSUB, WAIT, STOP, CALCX, AAP, AGP, CLE, EI, DI, VECT, RETI, ACO, UF0, UF1, UF2, UF3,
   UF4, UF5, UF6, UF7]
axis:
  0: {name: target position, unit: usteps}
  1: {name: actual position, unit: usteps}
  2: {name: target velocity, unit: pps, unit_while: {255: 1}}
  3: {name: actual velocity, unit: pps, unit_while: {255: 1}}
  4: {name: max velocity, unit: pps, unit_while: {255: 1}}
  5: {name: max acceleration, unit: pps^2, unit_while: {255: 1}}
  15: {name: a1, unit: pps^2, unit_while: {255: 1}}
  16: {name: v1, unit: pps, unit_while: {255: 1}}
  17: {name: max deceleration, unit: pps^2, unit_while: {255: 1}}
  18: {name: d1, unit: pps^2, unit_while: {255: 1}}
  19: {name: start velocity, unit: pps, unit_while: {255: 1}}
  20: {name: stop velocity, unit: pps, unit_while: {255: 1}}
  140:
    name: microstep resolution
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
  177: short to ground protection
  194: {name: reference search speed, unit: pps, unit_while: {255: 1}}
  195: {name: reference switch speed, unit: pps, unit_while: {255: 1}}
  196: {name: reference switch distance, signed: true, unit: usteps}
  197: {name: last reference switch position, signed: true, unit: usteps}
  198: {name: latched actual position, signed: true, unit: usteps}
  199: {name: latched encoder position, signed: true, unit: usteps}
  209: {name: encoder position, signed: true, unit: usteps}
  255: {name: unit mode, values: {0: internal units, 1: pps}}
global:
  0:
    131: last tmcl error
