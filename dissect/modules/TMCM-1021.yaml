version: 1
model: TMCM-1021
description: stepper
sources:
  - analogdevicesinc/PyTrinamic@16bde95783 (MIT)
  - TMCM-1021 firmware manual, in part (facts only)
extends:
  [stepper-coolstep, globals-serial, globals-can, globals-program, globals-supervision, globals-timers,
   user-variables, triggers-4-inputs, facts-stepper, facts-globals]
version_strings: ["1021"]
module_numbers: [1021]
motors: 1
axis:
  0-1: {documented: [signed]}
  2: {unit: pps}
  3: {signed: true, unit: pps}
  4: {unit: pps}
  5: {unit: pps^2, inferred: [unit]}
  # Vsense changes the full scale. That 1 gives the 0.7 A is an assumption, so any other value withholds amperes.
  6-7: {unit_while: {179: 1}, full_scale_ma: 700}
  12-13: {signed: false, range: [0, 1], inferred: [signed, range]}
  130: {unit: pps, inferred: [unit]}
  140: {documented: [values]}
  160: step interpolation enable
  161: double edge steps
  164: {signed: false, range: [0, 1], inferred: [signed, range]}
  174: {documented: [signed]}
  178: {signed: false, range: [0, 3], inferred: [signed, range]}
  179: {signed: false, range: [0, 1], inferred: [signed, range]}
  180: {unit_while: {179: 1}, full_scale_ma: 700}
  181-182: {unit: pps, inferred: [unit]}
  183: {unit_while: {179: 1}, full_scale_ma: 700}
  194-195: {unit: pps, inferred: [unit]}
  197: {name: last reference switch position, role: last-reference}
  200: {name: boost current, unit_while: {179: 1}, full_scale_ma: 700}
  204: {signed: false, unit: 10 ms, values: {0: never}, inferred: [signed, unit, values]}
  209: {name: encoder position, role: encoder-position, documented: [signed, range, access]}
  210: {name: encoder prescaler, role: encoder-scale}
  212: max encoder deviation
  214: {unit: 10 ms, inferred: [unit]}
  215: absolute resolver value
  254: step direction mode
global:
  0:
    79: {name: end switch polarity, role: option}
    81: {name: tmcl code protection, role: program-protection}
    84: {name: eeprom coordinate store, role: store-coordinates}
    85: {name: zero user variables, role: option}
    90: reverse shaft direction
    133: random number
    255: suppress reply
ports:
  0:
    0-3: "digital input {n}"
    11: encoder near its zero
    255: {name: all digital inputs, access: R}
  1:
    0: {name: analog input 0, range: [0, 4095]}
    9: {name: temperature, role: temperature, unit: "°C"}
  2:
    0-1: "digital output {n}"
