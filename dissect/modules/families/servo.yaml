version: 1
family: servo
description: Servo modules that number their parameters as the TMCM-1617 does
axis:
  0: {name: adc phase a, role: measurement}
  1: {name: adc phase b, role: measurement}
  2: {name: current phase a, role: measurement}
  3: {name: current phase b, role: measurement}
  4: {name: current phase c, role: measurement}
  5: {name: adc offset phase a, role: calibration}
  6: {name: adc offset phase b, role: calibration}
  10: {name: motor pole pairs, role: motor-type}
  12: open loop current
  13: motor direction
  14: {name: motor type, role: motor-type}
  15: {name: commutation mode, role: commutation, value_roles: {1: open-loop}}
  16: {name: actual controlled angle, role: measurement}
  17: {name: actual encoder angle, role: measurement}
  18: {name: actual hall angle, role: measurement}
  25: {name: commutation mode position, values: {0: same, 1: abn, 2: abs}}
  30: {name: target torque, role: target-torque}
  31: {name: actual torque, role: actual-torque}
  32: {name: target flux, role: setpoint}
  33: {name: actual flux, role: measurement}
  40: {name: target velocity, role: target-velocity, signed: true}
  41: ramp velocity
  42: {name: actual velocity, role: actual-velocity, signed: true}
  44: {name: acceleration, role: max-acceleration}
  45: enable ramp
  46: velocity filter
  47: motor halted velocity
  50: {name: target position, role: target-position, signed: true}
  51: ramp position
  52: {name: actual position, role: actual-position, signed: true}
  53: {name: target reached distance, role: position-tolerance, scaled_by: [56]}
  54: target reached velocity
  55: {name: position reached flag, role: position-reached}
  56: position scaler m
  57: enable velocity feed forward
  70: torque p
  71: torque i
  72: velocity p
  73: velocity i
  74: position p
  75: current pid error sum
  76: flux pid error sum
  77: velocity pid error sum
  78: torque pid error
  79: flux pid error
  80: velocity pid error
  81: position pid error
  90: hall sensor polarity
  91: hall sensor direction
  92: hall interpolation
  93: {name: hall sensor offset, role: calibration}
  94: hall inputs
  100: encoder steps
  101: encoder direction
  102: encoder init mode
  103: encoder init state
  104: encoder init delay
  105: init velocity
  106: {name: encoder offset, role: calibration}
  107: clear on null
  108: clear once
  109: abn encoder inputs
  110: pwm frequency
  156:
    name: status flags
    role: status-flags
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
    faults: [0, 1, 2, 3, 5, 6, 7]
    bit_roles: {0: overcurrent, 1: undervoltage, 2: overvoltage, 3: heat, 5: sensor-fault, 14: position-reached, 16: overload, 17: overload}
  209: reference switch enable
  210: reference switch polarity
  211: {name: right stop switch, role: right-switch}
  212: {name: left stop switch, role: left-switch}
  213: {name: home stop switch, role: home-switch}
  220: {name: supply voltage, role: supply-voltage}
  221: {name: driver temperature, role: temperature}
  230: main loops per second
  231: torque loops per second
  232: velocity loops per second
  240: debug value 0
  241: debug value 1
  242: debug value 2
  243: debug value 3
  244: debug value 4
  245: debug value 5
  246: debug value 6
  247: debug value 7
  248: debug value 8
  249: debug value 9
  255: {name: driver enabled, role: driver-enable}
