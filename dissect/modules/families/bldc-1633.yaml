version: 1
family: bldc-1633
description: The TMCM-1633 and TMCM-1670
extends: [bldc-classic]
axis:
  6: {name: max torque, role: run-current}
  11: {name: acceleration, role: max-acceleration}
  14: ramp position
  180: main loops per second
  181: pwm loops per second
  182: torque loops per second
  183: velocity loops per second
  255: {name: driver enabled, role: driver-enable}
