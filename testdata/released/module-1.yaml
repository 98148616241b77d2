version: 1
model: Gantry                # a TMCM-3351 with custom firmware
extends: [TMCM-3351]
version_strings: ["9001"]    # it answers command 136 with 9001V100
motor_names: {0: X, 1: Y, 2: lift}
functions:
  UF0: open the gripper
axis:
  6: {range: [0, 180]}       # amends the inherited entry
  240: {name: belt tension, unit: 0.1 N, access: R}
global:
  2:                         # bank 2: user variables
    0: cycle count
    1: {name: state, values: {0: idle, 1: picking, 2: placing}}
    2: {name: alarms, bits: {0: door open, 1: vacuum lost}, faults: [1]}
ports:
  0:
    3: part sensor
