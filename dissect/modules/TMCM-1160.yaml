version: 1
model: TMCM-1160
description: stepper
sources:
  - analogdevicesinc/tmcl_ros@cda479f863 (MIT)
  - analogdevicesinc/PyTrinamic@16bde95783 (MIT)
extends:
  [stepper-1140, globals-serial, globals-can, globals-program, globals-supervision, globals-timers, user-variables,
   globals-eeprom, triggers-1-motor, facts-stepper, facts-divisors, facts-tmc262, facts-globals, facts-ports]
version_strings: ["1160"]
module_numbers: [1160]
motors: 1
axis:
  0-1: {documented: [signed]}
  3: {documented: [signed]}
  140: {documented: [values]}
  150: end switch power down
  174: {documented: [signed]}
  210: {name: encoder prescaler, role: encoder-scale}
  215: absolute resolver value
  216: {name: external encoder position, role: counter}
  217: external encoder prescaler
  218: {name: external encoder max deviation, values: {0: off}, inferred: [values]}
  254: step direction mode
global:
  0:
    67: ascii mode
    79: limit switch polarity
    90: reverse shaft direction
    131: last tmcl error
    255: suppress reply
ports:
  0:
    0-1: "digital input {n}"
  2:
    0-1: "digital output {n}"
