version: 1
family: bldc-1633
description: The TMCM-1633 and TMCM-1670
extends: [bldc-classic]
axis:
  6: max torque
  11: acceleration
  14: ramp position
  180: main loops per second
  181: pwm loops per second
  182: torque loops per second
  183: velocity loops per second
  255: driver enabled
