version: 1
family: stepper-divisors
description: CoolStep steppers that count speed in internal units
extends: [stepper-coolstep]
axis:
  135: actual acceleration
  149: soft stop flag
  153: ramp divisor
  154: pulse divisor
  160: step interpolation enable
  161: double edge steps
