version: 1
family: stepper-3xx
description: The TMCM-343 and TMCM-351
extends: [stepper-classic]
axis:
  196: reference switch distance
  197: {name: last reference switch position, role: last-reference}
  200: boost current
  207: {name: extended error flags, role: stop-reason}
  212: max position encoder deviation
  213: {name: group index, role: group-index}
