version: 1
model: TMCM-3351
description: stepper
sources:
  - analogdevicesinc/tmcl_ros@cda479f863 (MIT)
  - analogdevicesinc/PyTrinamic@16bde95783 (MIT)
  - TMCM-3351 firmware manual (facts only)
extends:
  [stepper-3351, globals-serial, globals-can, globals-program, globals-supervision, globals-storage, globals-timers,
   triggers-3-motors, facts-stepper, facts-encoder, facts-s-ramp, facts-globals]
version_strings: ["3351"]
module_numbers: [3351]
motors: 3
commands:
  [ROR, ROL, MST, MVP, SAP, GAP, SGP, GGP, STGP, RSGP, SIO, GIO, RFS, SCO, GCO, CCO, CALC, COMP, JC,
   JA, CSUB, RSUB, WAIT, STOP, CALCX, AAP, AGP, CLE, EI, DI, VECT, RETI, ACO, SAPX, GAPX, AAPX,
   CALCVV, CALCVA, CALCAV, CALCVX, CALCXV, CALCV, MVPA, MVPXA, RST, DJNZ, ROLA, RORA, ROLXA, RORXA,
   MSTX, SIV, GIV, AIV, CALL, UF0, UF1, UF2, UF3, UF4, UF5, UF6, UF7]
axis:
  6-7: {full_scale_ma: 3300}
  134:
    name: positioning window
    role: position-tolerance
    signed: false
    unit: usteps
    range: [0, 2147483647]
    access: RW
  140: {name: microstep resolution, role: microsteps}
  150: encoder input sample rate
  151: encoder input filter length
  164: {name: disable fast decay comparator, signed: false, range: [0, 1], access: RW}
  165: {signed: false}
  177: {inferred: [signed, range, access]}
  180: {full_scale_ma: 3300}
  185: chopper synchronization
  186: pwm threshold speed
  187: pwm grad
  188: pwm amplitude
  189: pwm scale
  190: pwm mode
  191: pwm frequency
  192: pwm autoscale
  197: {name: last reference switch position, role: last-reference}
  198: latched actual position
  199: latched encoder position
  200: {full_scale_ma: 3300}
  201: {name: encoder mode, documented: [signed, range, access, bits]}
  202: {name: motor full step resolution, role: full-steps}
  207-208: {documented: [bits]}
  210: {range: [-65535, 65535], documented: [signed, access]}
  212: {inferred: [values]}
  214: power down delay
  249: {name: group index, role: group-index}
  255: {name: unit mode, role: unit-mode, signed: false, range: [0, 1], access: RW, values: {0: internal units, 1: pps}}
global:
  0:
    131: last tmcl error
    255: suppress reply
  2:
    0-55: {name: "user variable {n}", signed: true, access: RWE}
    56-255: {name: "user variable {n}", signed: true, access: RW}
  3:
    43: input 4
    44: input 5
    45: input 6
    46: input 7
ports:
  0:
    0-7: {name: "digital input {n}", range: [0, 1], access: R}
    8: {name: adc range, access: W, range: values, values: {0: 0 to 3.3 V, 1: 0 to 10 V}}
    10: {name: enable input, role: enable-input, access: R, values: {0: disabled, 1: enabled}}
    255: {name: all digital inputs, access: R}
  1:
    0-3: {name: "analog input {n}", range: [0, 1023], access: R}
    4: {name: supply voltage adc, range: [0, 1023], access: R}
    5: {name: temperature adc, range: [0, 1023], access: R}
    6-7: {name: "analog input {n}", range: [0, 1023], access: R}
    8: {name: supply voltage, unit: 0.1 V, access: R}
    9: {name: temperature, role: temperature, unit: "°C", access: R}
  2:
    0-7: {name: "digital output {n}", range: [0, 1], access: RW}
    255: {name: all digital outputs, range: [-1, 255], access: RW}
interrupts:
  0-2: "timer {n}"
  3: position reached on axis 0
  4: position reached on axis 1
  5: position reached on axis 2
  15: stall on axis 0
  16: stall on axis 1
  17: stall on axis 2
  21: deviation on axis 0
  22: deviation on axis 1
  23: deviation on axis 2
  27: left stop switch 0
  28: right stop switch 0
  29: left stop switch 1
  30: right stop switch 1
  31: left stop switch 2
  32: right stop switch 2
  39: change of input 0
  40: change of input 1
  41: change of input 2
  42: change of input 3
  43: change of input 4
  44: change of input 5
  45: change of input 6
  46: change of input 7
  255: all interrupts
