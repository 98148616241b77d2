version: 1
family: stepper-divisors
description: CoolStep steppers that count speed in internal units
extends: [stepper-coolstep, stepper-supply]
axis:
  135: {name: actual acceleration, role: measurement}
  149: soft stop flag
  153: {name: ramp divisor, role: ramp-divisor}
  154: {name: pulse divisor, role: pulse-divisor}
  160: step interpolation enable
  161: double edge steps
