# The simulated sample changer of guide.md.
version: 1
baud: 115200
modules:
  1:
    model: TMCM-3351
    name: stage
    axes:
      0: {name: X, unit: mm, steps_per_unit: 6400, travel: [0, 400]}
      1: {name: Y, unit: mm, steps_per_unit: 6400, travel: [0, 100]}
  3:
    model: TMCM-1260
    name: turntable
    axes:
      0: {unit: turns, steps_per_unit: 51200}
