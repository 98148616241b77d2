version: 1
family: stepper-flags
description: The flags that any entry with one of these two roles has, unless it lists its own
axis:
  207:
    name: error flags
    role: stop-reason
    bits: {0: stall error, 1: deviation error}
    faults: [0, 1]
    bit_roles: {0: stall, 1: deviation}
  208:
    name: driver flags
    role: driver-flags
    bits:
      0: stall detected
      1: overtemperature
      2: overtemperature warning
      3: short to ground A
      4: short to ground B
      5: open load A
      6: open load B
      7: standstill
    # Open load can be false at speed and at rest, so it is no warning.
    faults: [1, 3, 4]
    warnings: [2]
    bit_roles: {1: heat, 2: heat, 3: overcurrent, 4: overcurrent}
