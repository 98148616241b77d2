version: 1
model: TMCM-142
description: stepper
sources:
  - TMCM-142 firmware manual, two pages (facts only)
extends: [globals-inferred, rare, facts-globals]
version_strings: ["142"]
module_numbers: [142]
motors: 1
axis:
  0: {name: target position, role: target-position, signed: true, unit: usteps, range: [-2147483648, 2147483647]}
  1: {name: actual position, role: actual-position, signed: true, unit: usteps, range: [-2147483648, 2147483647]}
  2:
    name: target velocity
    role: target-velocity
    signed: true
    unit: internal
    unit_while: {255: 0}
    range: [-2147483648, 2147483647]
  3:
    name: actual velocity
    role: actual-velocity
    signed: true
    unit: internal
    unit_while: {255: 0}
    range: [-2147483648, 2147483647]
  4:
    name: max velocity
    role: max-velocity
    signed: false
    unit: internal
    unit_while: {255: 0}
    range: [0, 2147483647]
  5:
    name: max acceleration
    role: max-acceleration
    signed: false
    unit: internal
    unit_while: {255: 0}
    range: [1, 16777215]
  6: {name: max current, role: run-current, signed: false, range: [0, 15]}
  7: {name: standby current, role: standby-current, signed: false, range: [0, 15]}
  12: {name: right limit switch disable, role: right-stop-disable, signed: false, range: [0, 1]}
  129:
    name: status flags
    role: status-flags
    bits: {0: position reached, 1: velocity reached, 2: standstill, 3: encoder warning distance exceeded}
    bit_roles: {0: position-reached}
  130: {name: velocity reached, signed: false, range: [0, 1]}
  193:
    name: reference search mode
    role: homing-mode
    signed: false
    range: [1, 3]
    values: {1: left switch, 2: right then left switch, 3: three switches}
  194: {name: reference search speed, signed: false, unit: internal, unit_while: {255: 0}, range: [0, 2147483647], role: homing-speed}
  195: {name: reference switch speed, signed: false, range: [0, 2147483647], role: homing-speed}
  196: {name: reference switch distance, signed: false, unit: usteps, range: [0, 2147483647]}
  207: {name: extended error flags, role: stop-reason}
  212: {name: max encoder deviation, signed: false, unit: usteps, range: [0, 2147483647], values: {0: off}}
  255: {name: unit mode, role: unit-mode, signed: false, range: [0, 1], values: {0: internal units, 1: pps}}
