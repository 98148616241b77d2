version: 1
model: TMC4671-TMC6100-TOSV-REF
description: BLDC
sources:
  - trinamic/TOSV-Firmware@5a7547d4f7 (MIT)
version_strings: ["0020"]
module_numbers: [20]
motors: 1
chips: {0: TMC4671, 1: TMC6100}
axis:
  0: {name: status flags, role: status-flags, access: R}
  1: {name: supply voltage, role: supply-voltage, access: R}
  2: {name: driver temperature, role: temperature, access: R}
  3: {name: adc i0 raw, access: R}
  4: {name: adc i1 raw, access: R}
  5: {name: current phase u, access: R}
  6: {name: current phase v, access: R}
  7: {name: current phase w, access: R}
  8: {name: dual shunt adc i0 offset, access: RWE, role: calibration}
  9: {name: dual shunt adc i1 offset, access: RWE, role: calibration}
  10: {name: motor pole pairs, role: motor-type, access: RWE}
  11: {name: max current, role: run-current, access: RWE}
  12: {name: open loop current, access: RWE}
  13: {name: motor direction, access: RWE}
  14: {name: motor type, access: R}
  15: {name: commutation mode, role: commutation, access: RWE}
  16: {name: pwm frequency, access: RWE}
  20: {name: target current, role: target-torque, access: RW}
  21: {name: actual current, role: actual-torque, access: R}
  24: {name: target velocity, role: target-velocity, access: RW}
  25: {name: ramp velocity, access: R}
  26: {name: actual velocity, role: actual-velocity, access: R}
  27: {name: max velocity, role: max-velocity, access: RWE}
  28: {name: enable velocity ramp, access: RWE}
  29: {name: acceleration, role: max-acceleration, access: RWE}
  31: {name: target pressure, role: setpoint, access: RW}
  32: {name: ramp pressure, access: R}
  33: {name: actual pressure, access: R}
  34: {name: max pressure, access: RWE}
  35: {name: torque p, access: RWE}
  36: {name: torque i, access: RWE}
  37: {name: velocity p, access: RWE}
  38: {name: velocity i, access: RWE}
  39: {name: pressure p, access: RWE}
  40: {name: pressure i, access: RWE}
  41: {name: torque i sum, access: R}
  42: {name: flux i sum, access: R}
  43: {name: velocity i sum, access: R}
  44: {name: pressure i sum, access: R}
  45: {name: volume i sum, access: R}
  47: {name: actual open loop commutation angle, access: R}
  48: {name: actual digital hall angle, access: R}
  49: {name: max negative current, access: RWE}
  50: {name: hall polarity, access: RWE}
  51: {name: hall direction, access: RWE}
  52: {name: hall interpolation, access: RWE}
  53: {name: hall phi e offset, access: RWE, role: calibration}
  54: {name: raw hall sensor inputs, access: R}
  56: {name: volume p, access: RWE}
  57: {name: volume i, access: RWE}
  95: {name: enable brake chopper, access: RWE}
  96: {name: brake chopper voltage limit, access: RWE}
  97: {name: brake chopper hysteresis, access: RWE}
  99: {name: tosv mode, access: RW}
  100: {name: enable tosv, role: action, access: RW}
  101: {name: actual state, access: R}
  102: {name: timer, access: R}
  103: {name: startup time, access: RWE}
  104: {name: inhalation rise time, access: RWE}
  105: {name: inhalation pause time, access: RWE}
  106: {name: exhalation fall time, access: RWE}
  107: {name: exhalation pause time, access: RWE}
  108: {name: limit pressure, access: RWE}
  109: {name: peep pressure, access: RWE}
  110: {name: actual flow, access: R}
  111: {name: zero flow, role: action, access: RW}
  113: {name: actual volume, access: R}
  114: {name: max volume, access: RWE}
  120: {name: asb enable, access: RWE}
  121: {name: asb threshold, access: RWE}
  122: {name: asb volume condition, access: RWE}
  130: {name: volume sensor reinit, role: action, access: W}
  240: {name: debug value 0, access: RW}
  241: {name: debug value 1, access: RW}
  242: {name: debug value 2, access: RW}
  243: {name: debug value 3, access: RW}
  244: {name: debug value 4, access: RW}
  245: {name: debug value 5, access: RW}
  246: {name: debug value 6, access: RW}
  247: {name: debug value 7, access: RW}
  248: {name: debug value 8, access: RW}
  249: {name: debug value 9, access: RW}
  255: {name: enable driver, role: driver-enable, access: RW}
