version: 1
family: servo-1617
description: The TMCM-1617 and TMCM-1636
extends: [servo]
axis:
  14: {name: motor type, role: motor-type, values: {0: no motor, 1: single phase dc, 3: three phase bldc}}
  20: actual encoder open loop angle diff
  21: actual hall open loop angle diff
  26: {name: commutation mode velocity, values: {0: same, 1: abn, 2: abs}}
  27: {name: velocity unit selection, role: unit-mode}
  44: {scaled_by: [27]}
  47: {scaled_by: [27]}
  54: {scaled_by: [27]}
  105: {scaled_by: [27]}
  111: {name: abn encoder value, role: counter}
  140: brake chopper enabled
  141: brake chopper voltage
  142: brake chopper hysteresis
  144: brake chopper active
  153: {name: velocity offset, role: setpoint}
  154: {name: torque offset, role: setpoint}
  156:
    name: status flags
    bits:
      0: overcurrent
      1: undervoltage
      2: overvoltage
      3: overtemperature
      4: motor halted
      5: hall error
      6: driver error
      7: init error
      8: stop mode
      9: velocity mode
      10: position mode
      11: torque mode
      14: position end
      15: module initialized
      16: iit exceeded 1
      17: iit exceeded 2
    faults: [0, 1, 2, 3, 5, 6, 7, 16, 17]
