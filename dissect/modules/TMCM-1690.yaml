version: 1
model: TMCM-1690
description: BLDC
sources:
  - analogdevicesinc/PyTrinamic@16bde95783 (MIT)
extends: [globals-serial, globals-can, globals-program, user-variables]
version_strings: ["1690"]
module_numbers: [1690]
motors: 1
index_bits: 12
axis:
  0: {name: motor type, role: motor-type, values: {0: three phase bldc, 1: single phase dc}}
  1: motor family
  2: {name: motor pole pairs, role: motor-type}
  3: motor pole pair distance
  11: ramp type
  12: motor direction
  13:
    name: commutation mode
    role: commutation
    values:
      0: disabled
      1: open loop
      2: foc digital hall
      3: block hall
      4: foc abn encoder
      5: foc abs encoder
  14: peripherals
  16: {name: max torque, role: run-current}
  17: pwm scheme
  18: pwm frequency
  19: pwm dead time
  21: {name: adc phase a, role: measurement}
  22: {name: adc phase b, role: measurement}
  23: {name: adc phase c, role: measurement}
  24: {name: adc offset phase a, role: calibration}
  25: {name: adc offset phase b, role: calibration}
  26: {name: adc offset phase c, role: calibration}
  27: {name: current phase a, role: measurement}
  28: {name: current phase b, role: measurement}
  29: {name: current phase c, role: measurement}
  31: {name: actual open loop angle, role: measurement}
  32: start current
  33: {name: open loop velocity, role: setpoint}
  34: {name: open loop position, role: setpoint}
  36: {name: actual hall angle, role: measurement}
  37: hall open loop angle diff
  38: hall velocity
  39: {name: hall position, role: counter}
  40: hall sensor sector offset
  41: hall sensor direction
  42: hall sensor interpolation
  43: {name: hall sensor offset, role: calibration}
  44: hall sensor inputs
  45: {name: hall sensor auto config trig, role: action}
  46: {name: actual encoder angle, role: measurement}
  47: encoder open loop angle diff
  48: encoder velocity
  49: {name: encoder position, role: encoder-position}
  50: encoder steps
  51: encoder direction
  52: encoder init mode
  53: encoder init state
  54: encoder init delay
  55: {name: encoder init velocity, scaled_by: [91]}
  56: {name: encoder offset, role: calibration}
  57: clear on null
  58: clear once
  59: encoder inputs
  60: {name: encoder value, role: counter}
  61: encoder sensor side
  62: encoder 2 velocity
  63: {name: encoder 2 position, role: counter}
  64: encoder 2 steps
  65: encoder 2 direction
  66: encoder 2 inputs
  67: encoder 2 sensor side
  68: {name: actual absolute encoder angle, role: measurement}
  69: absolute encoder open loop diff
  70: absolute encoder velocity
  71: {name: absolute encoder position, role: counter}
  72: absolute encoder type
  73:
    name: absolute encoder init mode
    values: {0: estimate offset, 1: estimate offset shaking, 2: use offset}
  74: absolute encoder direction
  75: {name: absolute encoder offset, role: calibration}
  76: absolute encoder sensor side
  77: {name: target torque, role: target-torque, signed: true}
  78: {name: actual torque, role: actual-torque, signed: true}
  79: {name: target flux, role: setpoint}
  80: {name: actual flux, role: measurement}
  82: {name: torque offset, role: setpoint}
  83: torque p
  84: torque i
  85: current pid error sum
  86: flux pid error sum
  87: torque pid error
  88: flux pid error
  90: {name: velocity sensor selection, values: {0: same, 1: hall, 2: abn, 3: abn2, 4: abs}}
  91: {name: velocity unit selection, role: unit-mode}
  92: {name: target velocity, role: target-velocity, signed: true}
  93: {name: actual velocity, role: actual-velocity, signed: true}
  94: {name: max velocity, role: max-velocity, scaled_by: [91]}
  95: {name: max acceleration, role: max-acceleration, scaled_by: [91]}
  96: {name: halted velocity, scaled_by: [91]}
  98: {name: velocity offset, role: setpoint}
  99: velocity p
  100: velocity i
  101: velocity pid error sum
  102: velocity pid error
  104: {name: position sensor selection, values: {0: same, 1: hall, 2: abn, 3: abn2, 4: abs}}
  105: {name: target position, role: target-position, signed: true}
  106: {name: actual position, role: actual-position, signed: true}
  107: {name: target reached distance, role: position-tolerance}
  108: {name: target reached velocity, scaled_by: [91]}
  109: {name: position reached flag, role: position-reached}
  110: position p
  111: position pid error
  113: gearbox transmission type
  114: gearbox input displacement
  115: gearbox output displacement
  116: gearbox invert direction
  118: iit thermal winding time constant 1
  119: iit limit 1
  120: iit sum1
  121: iit thermal winding time constant 2
  122: iit limit 2
  123: iit sum2
  124: {name: iit clear iit exceed flags, role: action}
  125: iit actual total motor current
  126: {name: velocity window, scaled_by: [91]}
  127: {name: clear velocity window flag, role: action}
  128: position window
  129: {name: clear position window flag, role: action}
  131: ramp acceleration
  132: ramp velocity
  133: enable ramp
  134: enable velocity feed forward
  135: ramp position
  137: homing mode
  138: homing state
  139: {name: homing fast velocity, role: homing-speed, scaled_by: [91]}
  140: {name: homing slow velocity, role: homing-speed, scaled_by: [91]}
  141: homing max torque
  142: homing position offset cw
  143: homing position offset ccw
  144: homing min position lim
  145: homing max position lim
  146: {name: homing teach lim, role: action}
  147: filter target tor type
  148: filter actual tor type
  149: filter target vel type
  150: filter actual vel type
  151: filter target pos type
  152: filter target tor average filter size
  153: filter actual tor average filter size
  154: filter target vel average filter size
  155: filter actual vel average filter size
  156: filter target pos average filter size
  157: filter target tor biquad a1
  158: filter actual tor biquad a1
  159: filter target vel biquad a1
  160: filter actual vel biquad a1
  161: filter target pos biquad a1
  162: filter target tor biquad a2
  163: filter actual tor biquad a2
  164: filter target vel biquad a2
  165: filter actual vel biquad a2
  166: filter target pos biquad a2
  167: filter target tor biquad b0
  168: filter actual tor biquad b0
  169: filter target vel biquad b0
  170: filter actual vel biquad b0
  171: filter target pos biquad b0
  172: filter target tor biquad b1
  173: filter actual tor biquad b1
  174: filter target vel biquad b1
  175: filter actual vel biquad b1
  176: filter target pos biquad b1
  177: filter target tor biquad b2
  178: filter actual tor biquad b2
  179: filter target vel biquad b2
  180: filter actual vel biquad b2
  181: filter target pos biquad b2
  188: {name: release brake, role: action}
  189: brake releasing duty cycle
  190: brake holding duty duty cycle
  191: brake releasing duration
  192: enable brake output
  193: invert brake output
  194: brake supply voltage
  195: brake resistance
  197: brake chopper enabled
  198: brake chopper voltage
  199: brake chopper hysteresis
  200: brake chopper type
  201: brake chopper active
  202: brake chopper supply voltage
  203: brake chopper resistance
  205: reference switch enable
  206: reference switch polarity
  207: {name: right stop switch, role: right-switch}
  208: {name: left stop switch, role: left-switch}
  210: {name: status flags, role: status-flags}
  211: {name: supply voltage, role: supply-voltage}
  212: supply voltage threshold
  213: {name: driver temperature, role: temperature}
  214: driver temperature threshold
  216: encoder 2 commutation angle
  220: switch over velocity
  221: lower velocity p
  222: lower velocity i
  238: driver status register
  239: {name: clear driver error flag, role: action}
  240: main loops per second
  241: pwm loops per second
  242: torque loops per second
  243: velocity loops per second
  254: {name: reinit bldc regulation, role: action}
  255: {name: enable driver, role: driver-enable}
  260: linear velocity window
  261: linear position window
  262: encoder linear resolution
  263: linear maximum velocity
  264: linear maximum acceleration
  265: {name: linear target velocity, role: setpoint}
  266: linear actual velocity
  267: {name: linear target position, role: setpoint}
  268: {name: linear actual position, role: counter}
  269: linear ramp velocity
  270: linear ramp position
  271: {name: linear velocity offset, role: setpoint}
  272: linear switch over velocity
  273: linear catch up velocity
  280: {name: linear homing fast velocity, role: homing-speed}
  281: {name: linear homing slow velocity, role: homing-speed}
  282: linear homing position offset cw
  283: linear homing position offset ccw
  284: linear homing min position lim
  285: linear homing max position lim
