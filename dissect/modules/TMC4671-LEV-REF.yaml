version: 1
model: TMC4671-LEV-REF
description: BLDC
sources:
  - analogdevicesinc/PyTrinamic@16bde95783 (MIT)
extends: [globals-can]
motors: 1
axis:
  3: {name: adc phase a, role: measurement}
  4: {name: adc phase b, role: measurement}
  5: {name: adc offset phase a, role: calibration}
  6: {name: adc offset phase b, role: calibration}
  7: {name: current phase a, role: measurement}
  8: {name: current phase b, role: measurement}
  9: {name: current phase c, role: measurement}
  10: dual shunt factor
  12: open loop current
  14: {name: motor type, role: motor-type}
  15: {name: commutation mode, role: commutation, values: {0: disabled, 1: open loop, 2: hall, 3: hall pedal controlled}}
  16: {name: actual open loop angle, role: measurement}
  18: {name: actual hall angle, role: measurement}
  20: torque p
  21: torque i
  22: velocity p
  23: velocity i
  30: {name: target torque, role: target-torque}
  31: {name: actual torque, role: actual-torque}
  40: {name: target velocity, role: target-velocity, signed: true}
  41: ramp velocity
  42: {name: actual velocity, role: actual-velocity, signed: true}
  43: {name: max velocity, role: max-velocity}
  44: {name: acceleration, role: max-acceleration}
  45: enable ramp
  50: pedal pulses per rotation
  52: pedal sense delay
  53: {name: torque sensor gain, role: calibration}
  54: {name: torque sensor offset, role: calibration}
  55: torque deadband
  56: assist cut out distance
  57: initial right torque
  58: initial right torque speed
  60: left right ratio
  61: average sport mode
  65: pedal direction
  66: pedal motor enable
  67: average torque
  70: positive motoring ramp time
  71: negative motoring ramp time
  73: speed 0
  74: speed 1
  75: speed 2
  76: speed 3
  77: speed 4
  78: speed 5
  79: speed 6
  80: speed 7
  81: speed 8
  82: torque 0
  83: torque 1
  84: torque 2
  85: torque 3
  86: torque 4
  87: torque 5
  88: torque 6
  89: torque 7
  90: torque 8
  91: {name: maximum speed, role: max-velocity}
  92: actual map speed torque
  93: actual gain
  94: actual torque limit
  100: {name: max torque, role: run-current}
  101: {name: motor pole pairs, role: motor-type}
  102: gear ratio
  103: wheel diameter
  104: wheel pulses per rotation
  105: {name: hall sensor offset, role: calibration}
  106: hall sensor polarity
  107: hall sensor interpolation
  108: hall sensor direction
  110: current regulator bandwidth
  111: minimum motor current
  114: swap motor a and c phase
  115: {name: motor test modes, role: action}
  116: actual speed rpm
  117: actual speed ms
  118: actual speed kmh
  130: min battery voltage
  131: max battery voltage
  132: cut off voltage
  133: battery saving timer
  220: {name: supply voltage, role: supply-voltage}
  221: {name: driver temperature, role: temperature}
  222: {name: status flags, role: status-flags}
  223: supply12v
  224: supply6v
  225: supply5v
  226: pedal torque actual
  227: left pedal torque
  228: right pedal torque
  229: {name: target pedal torque, role: setpoint}
  230: main loops per second
  231: torque loops per second
  232: velocity loops per second
  233: pedal counter
  234: pedal position
  235: pedal counts per second
  236: pedal velocity
  237: filtered pedal velocity
  238: filtered pedal velocity fast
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
  255: {name: enable driver, role: driver-enable}
global:
  0:
    65: serial baud rate
    66: {name: serial address, role: serial-address}
    76: serial host address
