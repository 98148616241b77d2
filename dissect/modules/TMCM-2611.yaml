version: 1
model: TMCM-2611
description: BLDC
sources:
  - analogdevicesinc/PyTrinamic@16bde95783 (MIT)
extends: [globals-serial, globals-can]
version_strings: ["2611"]
module_numbers: [2611]
motors: 2
axis:
  0: {name: motor pole pairs, role: motor-type}
  1: {name: max current, role: run-current}
  2: open loop current
  3: motor direction
  4: {name: commutation mode, role: commutation, values: {0: disabled, 1: open loop, 2: digital hall, 3: abn encoder}}
  5: {name: actual open loop angle, role: measurement}
  9: {name: motor type, role: motor-type}
  10: {name: adc offset i0, role: calibration}
  11: {name: adc offset i1, role: calibration}
  12: adc i0 raw
  13: adc i1 raw
  14: current phase u
  15: current phase v
  16: current phase w
  20: torque p
  21: torque i
  22: velocity p
  23: velocity i
  24: position p
  25: velocity p scaler
  26: velocity i scaler
  27: position p scaler
  30: {name: target torque, role: target-torque}
  31: {name: torque offset, role: setpoint}
  32: {name: actual torque, role: actual-torque}
  33: {name: target flux, role: setpoint}
  34: {name: actual flux, role: measurement}
  40: {name: max velocity, role: max-velocity}
  41: {name: max acceleration, role: max-acceleration}
  42: {name: target velocity, role: target-velocity, signed: true}
  44: ramp velocity
  45: {name: actual velocity, role: actual-velocity, signed: true}
  46: {name: target position, role: target-position, signed: true}
  47: ramp position
  48: {name: actual position, role: actual-position, signed: true}
  49: {name: position reached flag, role: position-reached}
  50: enable ramp
  51: velocity filter
  53: motor halted velocity
  54: {name: position reached distance, role: position-tolerance, scaled_by: [56]}
  55: position reached velocity
  56: position scaler
  57: use feed forward vel
  58: velocity meter counter limit
  60: hall sensor polarity
  61: hall sensor direction
  62: hall sensor interpolation
  63: {name: hall sensor offset, role: calibration}
  64: {name: actual hall angle, role: measurement}
  70: encoder steps
  71: encoder direction
  72: encoder init mode
  73: encoder init delay
  74: encoder init velocity
  75: {name: encoder init state, values: {0: sleep, 1: start, 2: wait, 3: estimate offset}}
  76: {name: encoder offset, role: calibration}
  79: {name: actual encoder angle, role: measurement}
  80: {name: brake release, role: action}
  81: brake release duty
  82: brake release duration
  83: brake hold duty
  84: brake state
  90: {name: status flags, role: status-flags}
  91: {name: supply voltage, role: supply-voltage}
  92: {name: driver temperature, role: temperature}
  93: hall sensor inputs
  94: encoder inputs
  95: encoder raw value
  100: torque pid error sum
  101: flux pid error sum
  102: velocity pid error sum
  110: thermal winding time constant 1
  111: iit limit 1
  112: iit sum1
  113: thermal winding time constant 2
  114: iit limit 2
  115: iit sum2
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
  255: {name: enable driver, role: driver-enable}
global:
  0:
    68: {name: serial heartbeat, role: serial-heartbeat}
    82: {name: can heartbeat, role: can-heartbeat}
