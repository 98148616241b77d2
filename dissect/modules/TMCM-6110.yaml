version: 1
model: TMCM-6110
description: stepper
sources:
  - analogdevicesinc/tmcl_ros@cda479f863 (MIT)
  - analogdevicesinc/PyTrinamic@16bde95783 (MIT)
  - TMCM-6110 firmware manual, for the speed limit (facts only)
  - DicoLian/tmcm-6110-3d-simulator@006405ba7c, from the firmware manual (MIT)
  - delmic/odemis@a673eaba4d (facts only)
  - a fork of the Rust crate tmcl (facts only)
extends:
  [stepper-divisors, globals-serial, globals-can, globals-program, globals-supervision, globals-storage,
   globals-timers, user-variables, triggers-3-motors, facts-stepper, facts-divisors, facts-tmc262, facts-globals,
   facts-ports]
version_strings: ["6110"]
module_numbers: [6110]
motors: 6
axis:
  3: {inferred: [unit, range]}
  4-5: {access: RW}
  8-11: {inferred: [signed, range]}
  12-13: {access: RW}
  130: {access: RW, inferred: [unit]}
  135: {inferred: [unit]}
  138: {name: ramp mode, role: ramp-mode, access: RW}
  141: {name: ref switch tolerance, inferred: [signed, unit, range, access]}
  149: {access: RW}
  150: end switch power down
  153-154: {access: RW}
  163: {inferred: [values]}
  165: {signed: false}
  168: {inferred: [values]}
  179: {access: R, inferred: [signed, range]}
  181-182: {inferred: [unit]}
  194-195: {inferred: [unit]}
  196: {inferred: [signed, unit, range]}
  197: {name: last reference switch position, role: last-reference, inferred: [signed, unit, range]}
  200: boost current
  204: {inferred: [unit]}
  207-208: {documented: [bits], inferred: [signed, range]}
  213: {name: group index, role: group-index}
global:
  0:
    67: ascii mode
    79: limit switch polarity
    90: reverse shaft direction
    131: last tmcl error
    255: suppress reply
  3:
    33: stop left 3
    34: stop right 3
    35: stop left 4
    36: stop right 4
    37: stop left 5
    38: stop right 5
    43: input 4
    44: input 5
    45: input 6
    46: input 7
ports:
  0:
    0-7: "digital input {n}"
  1:
    0: analog input 0
    4: analog input 4
  2:
    0-7: "digital output {n}"
