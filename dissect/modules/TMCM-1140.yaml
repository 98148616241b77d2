version: 1
model: TMCM-1140
description: stepper
sources:
  - analogdevicesinc/tmcl_ros@cda479f863 (MIT)
  - analogdevicesinc/PyTrinamic@16bde95783 (MIT)
  - delmic/odemis@a673eaba4d (facts only)
  - TMCM-1140 hardware manual (facts only)
extends:
  [stepper-1140, globals-serial, globals-can, globals-program, globals-supervision, globals-timers, user-variables,
   globals-eeprom, triggers-4-inputs, facts-stepper, facts-divisors, facts-tmc262, facts-globals, facts-ports]
version_strings: ["1140"]
module_numbers: [1140]
motors: 1
axis:
  0-1: {documented: [signed]}
  3: {documented: [signed]}
  4-5: {documented: [signed, unit, range]}
  140: {documented: [signed, range, values]}
  150: end switch power down
  153-154: {documented: [signed, range]}
  162-163: {documented: [signed, range]}
  167: {documented: [signed, range]}
  173-174: {documented: [signed, range]}
  181: {documented: [signed, range]}
  210: {name: encoder prescaler, role: encoder-scale}
  215: absolute resolver value
  216: {name: external encoder position, role: counter}
  217: external encoder prescaler
  218: {name: external encoder max deviation, values: {0: off}, inferred: [values]}
global:
  0:
    67: ascii mode
    79: limit switch polarity
    90: reverse shaft direction
    131: last tmcl error
    255: suppress reply
ports:
  0:
    0-3: "digital input {n}"
  2:
    0-1: "digital output {n}"
