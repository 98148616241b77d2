version: 1
family: stepper-1140
description: The TMCM-1140 and its kin
extends: [stepper-divisors]
axis:
  138: {name: ramp mode, role: ramp-mode}
  141: ref switch tolerance
  197: {name: last reference switch position, role: last-reference}
  200: boost current
  209: {name: encoder position, role: encoder-position}
  212: max encoder deviation
