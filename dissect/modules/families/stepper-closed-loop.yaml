version: 1
family: stepper-closed-loop
description: Steppers with closed-loop control
extends: [stepper-s-ramp]
axis:
  108: cl gamma vmin
  109: cl gamma vmax
  111: cl beta
  112: {name: cl offset, role: calibration}
  113: cl current min
  114: cl current max
  115: cl correction velocity p
  116: cl correction velocity i
  120: cl upscale delay
  121: cl downscale delay
  123: actual scaler value
  124: cl correction position p
  125: cl max correction tolerance
  126: cl start up
  131: {name: measured speed, role: measurement}
  132: {name: current measured speed, role: measurement}
