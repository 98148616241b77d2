version: 1
model: TMCM-1636
description: BLDC
sources:
  - analogdevicesinc/tmcl_ros@cda479f863 (MIT)
  - analogdevicesinc/PyTrinamic@16bde95783 (MIT)
extends: [servo-1617, globals-serial, globals-can, globals-program, user-variables]
version_strings: ["1636"]
module_numbers: [1636]
motors: 1
axis:
  11: {name: max torque, role: run-current}
  15:
    name: commutation mode
    values: {0: disabled, 1: open loop, 2: digital hall, 3: abn encoder, 4: abs encoder}
  19: {name: actual absolute encoder angle, role: measurement}
  43: {name: max velocity, role: max-velocity}
  120: brake enabled
  121: brake duty cycle 0
  122: brake duty cycle 1
  123: brake phase 0 duration
  124: brake enable functionality
  125: brake invert
  160: absolute encoder type
  161: absolute encoder init
  162: absolute encoder direction
  163: absolute encoder offset
  165: absolute encoder data length
  166: absolute encoder position start
  167: absolute encoder position length
