version: 1
model: TMCM-1636
description: BLDC
sources:
  - analogdevicesinc/tmcl_ros@cda479f863 (MIT)
  - analogdevicesinc/PyTrinamic@16bde95783 (MIT)
  - analogdevicesinc/tmcl_ros@950c0b028e (MIT)
extends: [servo-1617, globals-serial, globals-can, globals-program, user-variables, facts-servo, facts-globals]
version_strings: ["1636"]
module_numbers: [1636]
motors: 1
axis:
  11: {name: max torque, role: run-current, range: [0, 60000]}
  12: {range: [0, 60000]}
  15:
    signed: false
    range: [0, 4]
    values: {0: disabled, 1: open loop, 2: digital hall, 3: abn encoder, 4: abs encoder}
  19: {name: actual absolute encoder angle, role: measurement}
  25-26: {signed: false, range: [0, 2]}
  30: {range: [-60000, 60000]}
  41: {inferred: [signed, unit]}
  43: {name: max velocity, role: max-velocity, inferred: [signed, unit, range, access], scaled_by: [27]}
  54: {inferred: [unit]}
  120: brake enabled
  121: brake duty cycle 0
  122: brake duty cycle 1
  123: brake phase 0 duration
  124: brake enable functionality
  125: brake invert
  141: {range: [50, 1000]}
  160: absolute encoder type
  161: absolute encoder init
  162: absolute encoder direction
  163: {name: absolute encoder offset, role: calibration}
  165: absolute encoder data length
  166: absolute encoder position start
  167: absolute encoder position length
ports:
  0:
    0-3: "digital input {n}"
