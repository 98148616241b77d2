version: 1
model: TMCM-1141
description: stepper
sources:
  - analogdevicesinc/PyTrinamic@16bde95783 (MIT)
  - TMCM-1141 hardware manual (facts only)
extends:
  [stepper-divisors, globals-serial, globals-program, globals-timers, user-variables, globals-eeprom,
   triggers-4-inputs, facts-stepper, facts-divisors, facts-tmc262, facts-globals, facts-ports]
version_strings: ["1141"]
module_numbers: [1141]
motors: 1
axis:
  0-1: {documented: [signed]}
  3: {documented: [signed]}
  4-5: {documented: [signed, unit, range]}
  138: {name: ramp type, role: ramp-mode}
  140: {documented: [signed, range, values]}
  141: reference switch tolerance
  150: end switch power down
  153-154: {documented: [signed, range]}
  174: {documented: [signed]}
  197: {name: last reference switch position, role: last-reference}
  200: boost current
global:
  0:
    67: ascii mode
    68: {name: serial heartbeat, role: serial-heartbeat}
    79: limit switch polarity
    87: {name: serial secondary address, role: serial-secondary-address}
    90: reverse shaft direction
    131: last tmcl error
    255: suppress reply
