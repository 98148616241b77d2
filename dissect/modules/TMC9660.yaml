version: 1
model: TMC9660
description: BLDC, stepper or DC
sources:
  - analogdevicesinc/PyTrinamic@16bde95783 (MIT)
  - TMC9660 parameter mode reference manual rev 0 (facts only)
version_strings: ["051", "0051", "017", "0017"]
module_numbers: [51, 17] # in parameter mode, and in register mode
motors: 1
index_bits: 12
register_bits: 11
chips: {0: TMC9660-MCC, 1: TMC9660-ADC, 2: TMC9660-SYS_CTRL}
axis:
  0:
    name: motor type
    role: motor-type
    signed: false
    access: RWE
    values: {0: no motor, 1: dc motor, 2: stepper motor, 3: bldc motor}
  1: {name: motor pole pairs, role: motor-type, signed: false, range: [0, 127], access: RWE}
  2: {name: motor direction, signed: false, access: RWE, values: {0: not inverted, 1: inverted}}
  3: {name: motor pwm frequency, signed: false, unit: Hz, range: [10000, 100000], access: RWE}
  4:
    name: commutation mode
    role: commutation
    value_roles: {3: open-loop, 4: open-loop}
    signed: false
    access: RW
    values:
      0: system off
      1: system off low side fets on
      2: system off high side fets on
      3: foc open loop voltage mode
      4: foc open loop current mode
      5: foc abn
      6: foc hall sensor
      7: reserved
      8: foc spi enc
  5: {name: output voltage limit, signed: false, range: [0, 32767], access: RWE}
  6: {name: max torque, role: run-current, signed: false, unit: mA, range: [0, 65535], access: RWE, scaled_by: [21]}
  7: {name: max flux, signed: false, unit: mA, range: [0, 65535], access: RWE, scaled_by: [21]}
  8:
    name: pwm switching scheme
    signed: false
    access: RWE
    values: {0: standard, 1: svpwm, 2: flat bottom}
  9:
    name: idle motor pwm behavior
    signed: false
    access: RWE
    values: {0: pwm on when motor idle, 1: pwm off when motor idle}
  12:
    name: adc shunt type
    signed: false
    access: RWE
    values: {0: inline uvw, 1: inline vw, 2: inline uw, 3: inline uv, 4: bottom shunts}
  13: {name: adc i0 raw, signed: true, range: [-32768, 32767], access: R}
  14: {name: adc i1 raw, signed: true, range: [-32768, 32767], access: R}
  15: {name: adc i2 raw, signed: true, range: [-32768, 32767], access: R}
  16: {name: adc i3 raw, signed: true, range: [-32768, 32767], access: R}
  17:
    name: csa gain adc i0 to adc i2
    signed: false
    access: RWE
    values: {0: gain 5x, 1: gain 10x, 2: gain 20x, 3: gain 40x, 4: gain 1x bypass csa}
  18:
    name: csa gain adc i3
    signed: false
    access: RWE
    values: {0: gain 5x, 1: gain 10x, 2: gain 20x, 3: gain 40x, 4: gain 1x bypass csa}
  19:
    name: csa filter adc i0 to adc i2
    signed: false
    access: RWE
    values: {0: t 0.55 microsec, 1: t 0.75 microsec, 2: t 1.0 microsec, 3: t 1.35 microsec}
  20:
    name: csa filter adc i3
    signed: false
    access: RWE
    values: {0: t 0.55 microsec, 1: t 0.75 microsec, 2: t 1.0 microsec, 3: t 1.35 microsec}
  21: {name: current scaling factor, signed: false, range: [1, 65535], access: RWE}
  22:
    name: phase ux1 adc mapping
    signed: false
    access: RWE
    values: {0: adc i0, 1: adc i1, 2: adc i2, 3: adc i3}
  23:
    name: phase vx2 adc mapping
    signed: false
    access: RWE
    values: {0: adc i0, 1: adc i1, 2: adc i2, 3: adc i3}
  24:
    name: phase wy1 adc mapping
    signed: false
    access: RWE
    values: {0: adc i0, 1: adc i1, 2: adc i2, 3: adc i3}
  25:
    name: phase y2 adc mapping
    signed: false
    access: RWE
    values: {0: adc i0, 1: adc i1, 2: adc i2, 3: adc i3}
  26: {name: adc i0 scale, signed: false, range: [1, 32767], access: RWE, role: calibration}
  27: {name: adc i1 scale, signed: false, range: [1, 32767], access: RWE, role: calibration}
  28: {name: adc i2 scale, signed: false, range: [1, 32767], access: RWE, role: calibration}
  29: {name: adc i3 scale, signed: false, range: [1, 32767], access: RWE, role: calibration}
  30: {name: adc i0 inverted, signed: false, access: RWE, values: {0: not inverted, 1: inverted}}
  31: {name: adc i1 inverted, signed: false, access: RWE, values: {0: not inverted, 1: inverted}}
  32: {name: adc i2 inverted, signed: false, access: RWE, values: {0: not inverted, 1: inverted}}
  33: {name: adc i3 inverted, signed: false, access: RWE, values: {0: not inverted, 1: inverted}}
  34: {name: adc i0 offset, signed: true, range: [-32768, 32767], access: RWE, role: calibration}
  35: {name: adc i1 offset, signed: true, range: [-32768, 32767], access: RWE, role: calibration}
  36: {name: adc i2 offset, signed: true, range: [-32768, 32767], access: RWE, role: calibration}
  37: {name: adc i3 offset, signed: true, range: [-32768, 32767], access: RWE, role: calibration}
  38: {name: adc i0, signed: true, range: [-32768, 32767], access: R}
  39: {name: adc i1, signed: true, range: [-32768, 32767], access: R}
  40: {name: adc i2, signed: true, range: [-32768, 32767], access: R}
  41: {name: adc i3, signed: true, range: [-32768, 32767], access: R}
  45: {name: open loop angle, signed: true, range: [-32768, 32767], access: R}
  46: {name: open loop current, signed: false, unit: mA, range: [0, 65535], access: RWE, scaled_by: [21]}
  47: {name: open loop voltage, signed: false, range: [0, 16383], access: RWE}
  50: {name: acceleration ff gain, signed: false, range: [0, 65535], access: RWE}
  51:
    name: acceleration ff shift
    signed: false
    access: RWE
    values:
      0: no shift
      1: shift 4 bit
      2: shift 8 bit
      3: shift 12 bit
      4: shift 16 bit
      5: shift 20 bit
      6: shift 24 bit
  52: {name: ramp enable, signed: false, access: RWE, values: {0: disabled, 1: enabled}}
  53: {name: direct velocity mode, signed: false, access: RWE, values: {0: disabled, 1: enabled}}
  54: {name: ramp amax, signed: false, unit: internal, range: [1, 8388607], access: RWE}
  55: {name: ramp a1, signed: false, unit: internal, range: [1, 8388607], access: RWE}
  56: {name: ramp a2, signed: false, unit: internal, range: [1, 8388607], access: RWE}
  57: {name: ramp dmax, signed: false, unit: internal, range: [1, 8388607], access: RWE}
  58: {name: ramp d1, signed: false, unit: internal, range: [1, 8388607], access: RWE}
  59: {name: ramp d2, signed: false, unit: internal, range: [1, 8388607], access: RWE}
  60: {name: ramp vmax, signed: false, unit: internal, range: [0, 134217727], access: RWE}
  61: {name: ramp v1, signed: false, unit: internal, range: [0, 134217727], access: RWE}
  62: {name: ramp v2, signed: false, unit: internal, range: [0, 134217727], access: RWE}
  63: {name: ramp vstart, signed: false, unit: internal, range: [0, 8388607], access: RWE}
  64: {name: ramp vstop, signed: false, unit: internal, range: [1, 8388607], access: RWE}
  65: {name: ramp tvmax, signed: true, unit: internal, range: [0, 65535], access: RWE}
  66: {name: ramp tzerowait, signed: true, unit: internal, range: [0, 65535], access: RWE}
  67: {name: acceleration feedforward enable, signed: false, access: RWE, values: {0: disabled, 1: enabled}}
  68: {name: velocity feedforward enable, signed: false, access: RWE, values: {0: disabled, 1: enabled}}
  69: {name: ramp velocity, signed: true, range: [-134217727, 134217727], access: R}
  70: {name: ramp position, signed: true, range: [-2147483648, 2147483647], access: R}
  74: {name: hall phi e, signed: true, range: [-32768, 32767], access: R}
  75:
    name: hall sector offset
    signed: false
    access: RWE
    values: {0: deg 0, 1: deg 60, 2: deg 120, 3: deg 180, 4: deg 240, 5: deg 300}
  76: {name: hall filter length, signed: false, range: [0, 255], access: RWE}
  77: {name: hall position 0 offset, signed: true, range: [-32768, 32767], access: RWE, role: calibration}
  78: {name: hall position 60 offset, signed: true, range: [-32768, 32767], access: RWE, role: calibration}
  79: {name: hall position 120 offset, signed: true, range: [-32768, 32767], access: RWE, role: calibration}
  80: {name: hall position 180 offset, signed: true, range: [-32768, 32767], access: RWE, role: calibration}
  81: {name: hall position 240 offset, signed: true, range: [-32768, 32767], access: RWE, role: calibration}
  82: {name: hall position 300 offset, signed: true, range: [-32768, 32767], access: RWE, role: calibration}
  83: {name: hall invert direction, signed: false, access: RWE, values: {0: not inverted, 1: inverted}}
  84: {name: hall extrapolation enable, signed: false, access: RWE, values: {0: disabled, 1: enabled}}
  85: {name: hall phi e offset, signed: true, range: [-32768, 32767], access: RWE, role: calibration}
  89: {name: abn 1 phi e, signed: true, range: [-32768, 32767], access: R}
  90: {name: abn 1 steps, signed: false, range: [0, 16777215], access: RWE}
  91: {name: abn 1 direction, signed: false, access: RWE, values: {0: not inverted, 1: inverted}}
  92:
    name: abn 1 init method
    signed: false
    access: RWE
    values:
      0: forced phi e zero with active swing
      1: forced phi e 90 zero
      2: use hall
      3: use n channel offset
  93: {name: abn 1 init state, signed: false, access: R, values: {0: idle, 1: busy, 2: wait, 3: done}}
  94: {name: abn 1 init delay, signed: false, unit: ms, range: [1000, 10000], access: RWE}
  95: {name: abn 1 init velocity, signed: true, range: [-200000, 200000], access: RWE}
  96: {name: abn 1 n channel phi e offset, signed: true, range: [-32768, 32767], access: RWE, role: calibration}
  97: {name: abn 1 n channel inverted, signed: false, access: RWE, values: {0: active high, 1: active low}}
  98:
    name: abn 1 n channel filtering
    signed: false
    access: RWE
    values:
      0: filtering off
      1: n event on a high b high
      2: n event on a high b low
      3: n event on a low b high
      4: n event on a low b low
  99: {name: abn 1 clear on next null, signed: false, access: RW, values: {0: disabled, 1: enabled}}
  100: {name: abn 1 value, signed: false, range: [0, 16777215], access: R}
  104: {name: target torque, role: target-torque, signed: true, unit: mA, range: [-32768, 32767], access: RW}
  105: {name: actual torque, role: actual-torque, signed: true, unit: mA, range: [-32767, 32768], access: R}
  106: {name: target flux, role: setpoint, signed: true, unit: mA, range: [-10000, 10000], access: RW}
  107: {name: actual flux, role: measurement, signed: true, unit: mA, range: [-2147483648, 2147483647], access: R}
  108: {name: torque offset, role: setpoint, signed: true, access: RW}
  109: {name: torque p, signed: false, range: [0, 32767], access: RWE}
  110: {name: torque i, signed: false, range: [0, 32767], access: RWE}
  111: {name: flux p, signed: false, range: [0, 32767], access: RWE}
  112: {name: flux i, signed: false, range: [0, 32767], access: RWE}
  113:
    name: separate torque flux pi parameters
    signed: false
    access: RWE
    values: {0: torque flux pi combined, 1: torque flux pi separated}
  114: {name: current norm p, signed: false, access: RWE, values: {0: shift 8 bit, 1: shift 16 bit}}
  115: {name: current norm i, signed: false, access: RWE, values: {0: shift 8 bit, 1: shift 16 bit}}
  116: {name: torque pi error, signed: true, range: [-2147483648, 2147483647], access: R}
  117: {name: flux pi error, signed: true, range: [-2147483648, 2147483647], access: R}
  118: {name: torque pi integrator, signed: true, range: [-2147483648, 2147483647], access: R}
  119: {name: flux pi integrator, signed: true, range: [-2147483648, 2147483647], access: R}
  120: {name: flux offset, role: setpoint, signed: true, access: RW}
  123:
    name: velocity sensor selection
    signed: false
    access: RWE
    values: {0: same as commutation, 1: digital hall, 2: abn1 encoder, 3: abn2 encoder, 4: spi encoder}
  124: {name: target velocity, role: target-velocity, signed: true, range: [-134217728, 134217727], access: RW}
  125: {name: actual velocity, role: actual-velocity, signed: true, range: [-2147483648, 2147483647], access: R}
  126: {name: velocity offset, role: setpoint, signed: true, unit: rpm, range: [-200000, 200000], access: RW}
  127: {name: velocity p, signed: false, range: [0, 32767], access: RWE}
  128: {name: velocity i, signed: false, range: [0, 32767], access: RWE}
  129:
    name: velocity norm p
    signed: false
    access: RWE
    values: {0: no shift, 1: shift 8 bit, 2: shift 16 bit, 3: shift 24 bit}
  130:
    name: velocity norm i
    signed: false
    access: RWE
    values: {0: shift 8 bit, 1: shift 16 bit, 2: shift 24 bit, 3: shift 32 bit}
  131: {name: velocity pi integrator, signed: true, range: [-2147483648, 2147483647], access: R}
  132: {name: velocity pi error, signed: true, range: [-2147483648, 2147483647], access: R}
  133: {name: velocity scaling factor, signed: false, range: [1, 2047], access: RWE}
  134: {name: stop on velocity deviation, signed: false, range: [0, 200000], access: RW, scaled_by: [133]}
  135: {name: velocity loop downsampling, signed: true, range: [0, 127], access: RWE}
  136: {name: velocity reached threshold, signed: false, range: [0, 2000000000], access: RWE}
  137: {name: velocity meter switch threshold, signed: false, range: [0, 134217727], access: RWE}
  138: {name: velocity meter switch hysteresis, signed: false, range: [0, 65535], access: RWE}
  139:
    name: velocity meter mode
    signed: false
    access: R
    values: {0: period meter, 1: frequency meter, 2: software meter}
  142:
    name: position sensor selection
    signed: false
    access: RWE
    values: {0: same as commutation, 1: digital hall, 2: abn1 encoder, 3: abn2 encoder, 4: spi encoder}
  143: {name: target position, role: target-position, signed: true, range: [-2147483648, 2147483647], access: RW}
  144: {name: actual position, role: actual-position, signed: true, range: [-2147483648, 2147483647], access: RW}
  145: {name: position scaling factor, signed: false, range: [1024, 65535], access: RWE}
  146: {name: position p, signed: false, range: [0, 32767], access: RWE}
  147: {name: position i, signed: false, range: [0, 32767], access: RWE}
  148:
    name: position norm p
    signed: false
    access: RWE
    values: {0: no shift, 1: shift 8 bit, 2: shift 16 bit, 3: shift 24 bit}
  149:
    name: position norm i
    signed: false
    access: RWE
    values: {0: shift 8 bit, 1: shift 16 bit, 2: shift 24 bit, 3: shift 32 bit}
  150: {name: position pi integrator, signed: true, range: [-2147483648, 2147483647], access: R}
  151: {name: position pi error, signed: true, range: [-2147483648, 2147483647], access: R}
  152: {name: stop on position deviation, signed: false, range: [0, 2147483647], access: RWE, scaled_by: [145]}
  153: {name: position loop downsampling, signed: true, range: [0, 127], access: RWE}
  154: {name: latch position, signed: true, range: [-2147483648, 2147483647], access: R}
  155: {name: position limit low, signed: true, range: [-2147483648, 2147483647], access: RWE, scaled_by: [145]}
  156: {name: position limit high, signed: true, range: [-2147483648, 2147483647], access: RWE, scaled_by: [145]}
  157: {name: position reached threshold, role: position-tolerance, signed: false, range: [0, 2000000000], access: RWE}
  161:
    name: reference switch enable
    signed: false
    access: RWE
    values:
      0: no stop on switch triggered
      1: stop on l
      2: stop on r
      3: stop on r and l
      4: stop on h
      5: stop on h and l
      6: stop on h and r
      7: stop on h r and l
  162:
    name: reference switch polarity and swap
    signed: false
    access: RWE
    values:
      0: not swapped not inverted
      1: l inverted
      2: r inverted
      3: r and l inverted
      4: h inverted
      5: h and l inverted
      6: h and r inverted
      7: h r and l inverted
      8: l r swapped l inverted
      9: l r swapped r inverted
      10: l r swapped r and l inverted
      11: l r swapped h inverted
      12: l r swapped h and l inverted
      13: l r swapped
      14: l r swapped h and r inverted
      15: l r swapped h r and l inverted
  163:
    name: reference switch latch settings
    signed: false
    access: RWE
    values:
      0: no trigger
      1: l r rising edge
      2: l r falling edge
      3: l r both edges
      4: h rising edge
      5: h l r rising edge
      6: h rising l r falling edge
      7: h rising l r both edges
      8: h falling edge
      9: h falling l r rising edge
      10: h l r falling edge
      11: h falling l r both edges
      12: h both edges
      13: h both l r rising edge
      14: h both l r falling edge
      15: h l r both edges
  164:
    name: event stop settings
    signed: false
    access: RWE
    values:
      0: do hard stop
      1: do soft stop
      2: stop on pos deviation
      3: stop on pos deviation soft stop
      4: stop on vel deviation
      5: stop on vel deviation soft stop
      6: stop on pos vel deviation
      7: stop on pos vel deviation soft stop
  165:
    name: reference switch search mode
    role: homing-mode
    signed: false
    access: RWE
    values:
      1: left switch
      2: right switch left switch
      3: right switch left switch both sides
      4: left switch both sides
      5: home switch neg dir left end switch
      6: home switch pos dir right end switch
      7: home switch neg dir ignore end switch
      8: home switch pos dir ignore end switch
  166: {name: reference switch search speed, signed: true, range: [-134217728, 134217727], access: RWE, role: homing-speed}
  167: {name: reference switch speed, signed: true, range: [-134217728, 134217727], access: RWE, role: homing-speed}
  168: {name: right limit switch position, signed: true, range: [-2147483648, 2147483647], access: R}
  169: {name: home switch position, signed: true, range: [-2147483648, 2147483647], access: R}
  170: {name: last reference position, signed: true, range: [-2147483648, 2147483647], access: R}
  174: {name: abn 2 steps, signed: false, range: [0, 16777215], access: RWE}
  175: {name: abn 2 direction, signed: false, access: RWE, values: {0: normal, 1: inverted}}
  176: {name: abn 2 gear ratio, signed: false, range: [1, 255], access: RWE}
  177: {name: abn 2 enable, signed: false, access: RWE, values: {0: disabled, 1: enabled}}
  178: {name: abn 2 value, signed: false, range: [0, 4294967295], access: R}
  181: {name: spi encode cs settle delay time, signed: false, unit: ns, range: [0, 6375], access: RWE}
  182: {name: spi encoder cs idle delay time, signed: false, unit: us, range: [0, 102], access: RWE}
  183: {name: spi encoder main transfer cmd size, signed: false, range: [1, 16], access: RWE}
  184: {name: spi encoder secondary transfer cmd size, signed: false, range: [0, 15], access: RWE}
  185: {name: spi encoder transfer data 3 0, signed: false, range: [0, 4294967295], access: RWE}
  186: {name: spi encoder transfer data 7 4, signed: false, range: [0, 4294967295], access: RWE}
  187: {name: spi encoder transfer data 11 8, signed: false, range: [0, 4294967295], access: RWE}
  188: {name: spi encoder transfer data 15 12, signed: false, range: [0, 4294967295], access: RWE}
  189:
    name: spi encoder transfer
    role: action
    signed: false
    access: RWE
    values: {0: off, 1: trigger single transfer, 2: continuous position counter read}
  190: {name: spi encoder position counter mask, signed: false, range: [0, 4294967295], access: RWE}
  191: {name: spi encoder position counter shift, signed: false, range: [0, 127], access: RWE}
  192: {name: spi encoder position counter value, signed: false, range: [0, 4294967295], access: R}
  193: {name: spi encoder commutation angle, signed: true, range: [-32768, 32767], access: R}
  194:
    name: spi encoder initialization method
    signed: false
    access: RWE
    values: {0: forced phi e zero with active swing, 1: forced phi e 90 zero, 2: use offset}
  195: {name: spi encoder direction, signed: false, access: RWE, values: {0: not inverted, 1: inverted}}
  196: {name: spi encoder offset, signed: false, range: [0, 4294967295], access: RWE, role: calibration}
  197: {name: spi lut correction enable, signed: false, access: RWE, values: {0: disabled, 1: enabled}}
  198: {name: spi lut address select, signed: false, range: [0, 255], access: RW}
  199: {name: spi lut data, signed: true, range: [-128, 127], access: RW}
  201: {name: spi lut common shift factor, signed: false, range: [0, 4], access: RW}
  205:
    name: step dir step divider shift
    signed: false
    access: RWE
    values:
      0: step mode full
      1: step mode half
      2: step mode quarter
      3: step mode 1 8th
      4: step mode 1 16th
      5: step mode 1 32nd
      6: step mode 1 64th
      7: step mode 1 128th
      8: step mode 1 256th
      9: step mode 1 512th
      10: step mode 1 1024th
  206: {name: step dir enable, signed: false, access: RW, values: {0: disabled, 1: enabled}}
  207: {name: step dir extrapolation enable, signed: false, access: RW, values: {0: disabled, 1: enabled}}
  208: {name: step dir step signal timeout limit, signed: false, unit: ms, range: [1, 2000], access: RW}
  209:
    name: step dir maximum extrapolation velocity
    signed: false
    unit: eRPM
    range: [0, 2147483647]
    access: RW
  212: {name: brake chopper enable, signed: false, access: RWE, values: {0: disabled, 1: enabled}}
  213: {name: brake chopper voltage limit, signed: false, unit: 0.1 V, range: [50, 1000], access: RWE}
  214: {name: brake chopper hysteresis, signed: false, unit: 0.1 V, range: [0, 50], access: RWE}
  216:
    name: release brake
    role: action
    signed: false
    access: RWE
    values: {0: brake pwm deactivated, 1: brake pwm activated}
  217: {name: brake releasing duty cycle, signed: false, unit: "%", range: [0, 99], access: RWE}
  218: {name: brake holding duty cycle, signed: false, unit: "%", range: [0, 99], access: RWE}
  219: {name: brake releasing duration, signed: false, unit: ms, range: [0, 65535], access: RWE}
  221: {name: invert brake output, signed: false, access: RWE, values: {0: normal, 1: inverted}}
  224: {name: thermal winding time constant 1, signed: false, unit: ms, range: [1000, 60000], access: RWE}
  225: {name: iit limit 1, signed: false, unit: A^2 x ms, range: [0, 4294967295], access: RWE}
  226: {name: iit sum 1, signed: false, unit: A^2 x ms, range: [0, 4294967295], access: R}
  227: {name: thermal winding time constant 2, signed: false, unit: ms, range: [1000, 60000], access: RWE}
  228: {name: iit limit 2, signed: false, unit: A^2 x ms, range: [0, 4294967295], access: RWE}
  229: {name: iit sum 2, signed: false, unit: A^2 x ms, range: [0, 4294967295], access: R}
  230: {name: reset iit sums, role: action, signed: false, range: [0, 0], access: W}
  231: {name: actual total motor current, signed: false, unit: mA, range: [0, 65535], access: R}
  233: {name: pwm l output polarity, signed: false, access: RWE, values: {0: active high, 1: active low}}
  234: {name: pwm h output polarity, signed: false, access: RWE, values: {0: active high, 1: active low}}
  235: {name: break before make time low uvw, signed: false, unit: 8.33 ns, range: [0, 255], access: RWE}
  236: {name: break before make time high uvw, signed: false, unit: 8.33 ns, range: [0, 255], access: RWE}
  237: {name: break before make time low y2, signed: false, unit: 8.33 ns, range: [0, 255], access: RWE}
  238: {name: break before make time high y2, signed: false, unit: 8.33 ns, range: [0, 255], access: RWE}
  239: {name: use adaptive drive time uvw, signed: false, access: RWE, values: {0: disabled, 1: enabled}}
  240: {name: use adaptive drive time y2, signed: false, access: RWE, values: {0: disabled, 1: enabled}}
  241: {name: drive time sink uvw, signed: false, range: [0, 255], access: RWE}
  242: {name: drive time source uvw, signed: false, range: [0, 255], access: RWE}
  243: {name: drive time sink y2, signed: false, range: [0, 255], access: RWE}
  244: {name: drive time source y2, signed: false, range: [0, 255], access: RWE}
  245:
    name: uvw sink current
    signed: false
    access: RWE
    values:
      0: cur 50 milliamp
      1: cur 100 milliamp
      2: cur 160 milliamp
      3: cur 210 milliamp
      4: cur 270 milliamp
      5: cur 320 milliamp
      6: cur 380 milliamp
      7: cur 430 milliamp
      8: cur 580 milliamp
      9: cur 720 milliamp
      10: cur 860 milliamp
      11: cur 1000 milliamp
      12: cur 1250 milliamp
      13: cur 1510 milliamp
      14: cur 1770 milliamp
      15: cur 2000 milliamp
  246:
    name: uvw source current
    signed: false
    access: RWE
    values:
      0: cur 25 milliamp
      1: cur 50 milliamp
      2: cur 80 milliamp
      3: cur 105 milliamp
      4: cur 135 milliamp
      5: cur 160 milliamp
      6: cur 190 milliamp
      7: cur 215 milliamp
      8: cur 290 milliamp
      9: cur 360 milliamp
      10: cur 430 milliamp
      11: cur 500 milliamp
      12: cur 625 milliamp
      13: cur 755 milliamp
      14: cur 855 milliamp
      15: cur 1000 milliamp
  247:
    name: y2 sink current
    signed: false
    access: RWE
    values:
      0: cur 50 milliamp
      1: cur 100 milliamp
      2: cur 160 milliamp
      3: cur 210 milliamp
      4: cur 270 milliamp
      5: cur 320 milliamp
      6: cur 380 milliamp
      7: cur 430 milliamp
      8: cur 580 milliamp
      9: cur 720 milliamp
      10: cur 860 milliamp
      11: cur 1000 milliamp
      12: cur 1250 milliamp
      13: cur 1510 milliamp
      14: cur 1770 milliamp
      15: cur 2000 milliamp
  248:
    name: y2 source current
    signed: false
    access: RWE
    values:
      0: cur 25 milliamp
      1: cur 50 milliamp
      2: cur 80 milliamp
      3: cur 105 milliamp
      4: cur 135 milliamp
      5: cur 160 milliamp
      6: cur 190 milliamp
      7: cur 215 milliamp
      8: cur 290 milliamp
      9: cur 360 milliamp
      10: cur 430 milliamp
      11: cur 500 milliamp
      12: cur 625 milliamp
      13: cur 755 milliamp
      14: cur 855 milliamp
      15: cur 1000 milliamp
  249:
    name: bootstrap current limit
    signed: false
    access: RWE
    values:
      0: cur 45 milliamp
      1: cur 91 milliamp
      2: cur 141 milliamp
      3: cur 191 milliamp
      4: cur 267 milliamp
      5: cur 292 milliamp
      6: cur 341 milliamp
      7: cur 391 milliamp
  250: {name: undervoltage protection supply level, signed: false, range: [0, 16], access: RWE}
  251:
    name: undervoltage protection vdrv enable
    signed: false
    access: RWE
    values: {0: disabled, 1: enabled}
  252:
    name: undervoltage protection bst uvw enable
    signed: false
    access: RWE
    values: {0: disabled, 1: enabled}
  253:
    name: undervoltage protection bst y2 enable
    signed: false
    access: RWE
    values: {0: disabled, 1: enabled}
  254:
    name: overcurrent protection uvw low side enable
    signed: false
    access: RWE
    values: {0: disabled, 1: enabled}
  255:
    name: overcurrent protection uvw high side enable
    signed: false
    access: RWE
    values: {0: disabled, 1: enabled}
  256:
    name: overcurrent protection y2 low side enable
    signed: false
    access: RWE
    values: {0: disabled, 1: enabled}
  257:
    name: overcurrent protection y2 high side enable
    signed: false
    access: RWE
    values: {0: disabled, 1: enabled}
  258:
    name: overcurrent protection uvw low side threshold
    signed: false
    access: RWE
    values:
      0: v 80 or 63 millivolt
      1: v 165 or 125 millivolt
      2: v 250 or 187 millivolt
      3: v 330 or 248 millivolt
      4: v 415 or 312 millivolt
      5: v 500 or 374 millivolt
      6: v 582 or 434 millivolt
      7: v 660 or 504 millivolt
      8: v 125 or 705 millivolt
      9: v 250 or 940 millivolt
      10: v 375 or 1180 millivolt
      11: v 500 or 1410 millivolt
      12: v 625 or 1650 millivolt
      13: v 750 or 1880 millivolt
      14: v 875 or 2110 millivolt
      15: v 1000 or 2350 millivolt
  259:
    name: overcurrent protection uvw high side threshold
    signed: false
    access: RWE
    values:
      0: v 63 millivolt
      1: v 125 millivolt
      2: v 187 millivolt
      3: v 248 millivolt
      4: v 312 millivolt
      5: v 374 millivolt
      6: v 434 millivolt
      7: v 504 millivolt
      8: v 705 millivolt
      9: v 940 millivolt
      10: v 1180 millivolt
      11: v 1410 millivolt
      12: v 1650 millivolt
      13: v 1880 millivolt
      14: v 2110 millivolt
      15: v 2350 millivolt
  260:
    name: overcurrent protection y2 low side threshold
    signed: false
    access: RWE
    values:
      0: v 80 or 63 millivolt
      1: v 165 or 125 millivolt
      2: v 250 or 187 millivolt
      3: v 330 or 248 millivolt
      4: v 415 or 312 millivolt
      5: v 500 or 374 millivolt
      6: v 582 or 434 millivolt
      7: v 660 or 504 millivolt
      8: v 125 or 705 millivolt
      9: v 250 or 940 millivolt
      10: v 375 or 1180 millivolt
      11: v 500 or 1410 millivolt
      12: v 625 or 1650 millivolt
      13: v 750 or 1880 millivolt
      14: v 875 or 2110 millivolt
      15: v 1000 or 2350 millivolt
  261:
    name: overcurrent protection y2 high side threshold
    signed: false
    access: RWE
    values:
      0: v 63 millivolt
      1: v 125 millivolt
      2: v 187 millivolt
      3: v 248 millivolt
      4: v 312 millivolt
      5: v 374 millivolt
      6: v 434 millivolt
      7: v 504 millivolt
      8: v 705 millivolt
      9: v 940 millivolt
      10: v 1180 millivolt
      11: v 1410 millivolt
      12: v 1650 millivolt
      13: v 1880 millivolt
      14: v 2110 millivolt
      15: v 2350 millivolt
  262:
    name: overcurrent protection uvw low side blanking
    signed: false
    access: RWE
    values:
      0: off
      1: t 0.25 microsec
      2: t 0.5 microsec
      3: t 1 microsec
      4: t 2 microsec
      5: t 4 microsec
      6: t 6 microsec
      7: t 8 microsec
  263:
    name: overcurrent protection uvw high side blanking
    signed: false
    access: RWE
    values:
      0: off
      1: t 0.25 microsec
      2: t 0.5 microsec
      3: t 1 microsec
      4: t 2 microsec
      5: t 4 microsec
      6: t 6 microsec
      7: t 8 microsec
  264:
    name: overcurrent protection y2 low side blanking
    signed: false
    access: RWE
    values:
      0: off
      1: t 0.25 microsec
      2: t 0.5 microsec
      3: t 1 microsec
      4: t 2 microsec
      5: t 4 microsec
      6: t 6 microsec
      7: t 8 microsec
  265:
    name: overcurrent protection y2 high side blanking
    signed: false
    access: RWE
    values:
      0: off
      1: t 0.25 microsec
      2: t 0.5 microsec
      3: t 1 microsec
      4: t 2 microsec
      5: t 4 microsec
      6: t 6 microsec
      7: t 8 microsec
  266:
    name: overcurrent protection uvw low side deglitch
    signed: false
    access: RWE
    values:
      0: off
      1: t 0.25 microsec
      2: t 0.5 microsec
      3: t 1 microsec
      4: t 2 microsec
      5: t 4 microsec
      6: t 6 microsec
      7: t 8 microsec
  267:
    name: overcurrent protection uvw high side deglitch
    signed: false
    access: RWE
    values:
      0: off
      1: t 0.25 microsec
      2: t 0.5 microsec
      3: t 1 microsec
      4: t 2 microsec
      5: t 4 microsec
      6: t 6 microsec
      7: t 8 microsec
  268:
    name: overcurrent protection y2 low side deglitch
    signed: false
    access: RWE
    values:
      0: off
      1: t 0.25 microsec
      2: t 0.5 microsec
      3: t 1 microsec
      4: t 2 microsec
      5: t 4 microsec
      6: t 6 microsec
      7: t 8 microsec
  269:
    name: overcurrent protection y2 high side deglitch
    signed: false
    access: RWE
    values:
      0: off
      1: t 0.25 microsec
      2: t 0.5 microsec
      3: t 1 microsec
      4: t 2 microsec
      5: t 4 microsec
      6: t 6 microsec
      7: t 8 microsec
  270:
    name: overcurrent protection uvw low side use vds
    signed: false
    access: RWE
    values: {0: disabled, 1: enabled}
  271:
    name: overcurrent protection y2 low side use vds
    signed: false
    access: RWE
    values: {0: disabled, 1: enabled}
  272:
    name: vgs short on protection uvw low side enable
    signed: false
    access: RWE
    values: {0: disabled, 1: enabled}
  273:
    name: vgs short off protection uvw low side enable
    signed: false
    access: RWE
    values: {0: disabled, 1: enabled}
  274:
    name: vgs short on protection uvw high side enable
    signed: false
    access: RWE
    values: {0: disabled, 1: enabled}
  275:
    name: vgs short off protection uvw high side enable
    signed: false
    access: RWE
    values: {0: disabled, 1: enabled}
  276:
    name: vgs short on protection y2 low side enable
    signed: false
    access: RWE
    values: {0: disabled, 1: enabled}
  277:
    name: vgs short off protection y2 low side enable
    signed: false
    access: RWE
    values: {0: disabled, 1: enabled}
  278:
    name: vgs short on protection y2 high side enable
    signed: false
    access: RWE
    values: {0: disabled, 1: enabled}
  279:
    name: vgs short off protection y2 high side enable
    signed: false
    access: RWE
    values: {0: disabled, 1: enabled}
  280:
    name: vgs short protection uvw blanking
    signed: false
    access: RWE
    values: {0: off, 1: t 0.25 microsec, 2: t 0.5 microsec, 3: t 1 microsec}
  281:
    name: vgs short protection y2 blanking
    signed: false
    access: RWE
    values: {0: off, 1: t 0.25 microsec, 2: t 0.5 microsec, 3: t 1 microsec}
  282:
    name: vgs short protection uvw deglitch
    signed: false
    access: RWE
    values:
      0: off
      1: t 0.25 microsec
      2: t 0.5 microsec
      3: t 1 microsec
      4: t 2 microsec
      5: t 4 microsec
      6: t 6 microsec
      7: t 8 microsec
  283:
    name: vgs short protection y2 deglitch
    signed: false
    access: RWE
    values:
      0: off
      1: t 0.25 microsec
      2: t 0.5 microsec
      3: t 1 microsec
      4: t 2 microsec
      5: t 4 microsec
      6: t 6 microsec
      7: t 8 microsec
  286:
    name: gdrv retry behaviour
    signed: false
    access: RWE
    values: {0: open circuit, 1: electrical braking}
  287:
    name: drive fault behaviour
    signed: false
    access: RWE
    values:
      0: open circuit
      1: electrical braking
      2: mechanical braking and open circuit
      3: mechanical and electrical braking
  288: {name: fault handler number of retries, signed: false, range: [0, 255], access: RWE}
  289:
    name: general status flags
    role: status-flags
    signed: false
    access: RW # writing 1 clears a flag
    bits:
      0: regulation stopped
      1: regulation torque
      2: regulation velocity
      3: regulation position
      4: config stored
      5: config loaded
      6: config read only
      7: tmcl script read only
      8: brake chopper active
      9: position reached
      10: velocity reached
      11: adc offset calibrated
      12: ramper latched
      13: ramper event stop switch
      14: ramper event stop deviation
      15: ramper velocity reached
      16: ramper position reached
      17: ramper second move
      18: iit 1 active
      19: iit 2 active
      20: refsearch finished
      21: y2 used for braking
      22: flash stimulus available
      23: stepdir input available
      24: right ref switch available
      25: home ref switch available
      26: left ref switch available
      27: abn2 feedback available
      28: hall feedback available
      29: abn1 feedback available
      30: spi flash available
      31: i2c eeprom available
  290: {name: supply voltage, role: supply-voltage, signed: false, unit: 0.1 V, range: [0, 1000], access: R}
  291:
    name: supply overvoltage warning threshold
    signed: false
    unit: 0.1 V
    range: [0, 1000]
    access: RWE
  292:
    name: supply undervoltage warning threshold
    signed: false
    unit: 0.1 V
    range: [0, 1000]
    access: RWE
  293: {name: external temperature, signed: false, range: [0, 65535], access: R}
  294: {name: external temperature shutdown threshold, signed: false, range: [0, 65535], access: RWE}
  295: {name: external temperature warning threshold, signed: false, range: [0, 65535], access: RWE}
  296: {name: chip temperature, role: temperature, signed: false, range: [0, 65535], access: R}
  297: {name: chip temperature shutdown threshold, signed: false, range: [0, 65535], access: RWE}
  298: {name: chip temperature warning threshold, signed: false, range: [0, 65535], access: RWE}
  299:
    name: general error flags
    signed: false
    access: RW
    bits:
      0: config error
      1: tmcl script error
      2: homeswitch not found
      5: hall error
      9: watchdog event
      13: ext temp exceeded
      14: chip temp exceeded
      16: iit 1 exceeded
      17: iit 2 exceeded
      18: ext temp warning
      19: supply overvoltage warning
      20: supply undervoltage warning
      21: adc in overvoltage
      22: fault retry happened
      23: fault retries failed
      24: chip temp warning
      26: heartbeat stopped
    faults: [0, 1, 2, 5, 9, 13, 14, 16, 17, 21, 23, 26]
    warnings: [18, 19, 20, 22, 24]
    bit_roles: {5: sensor-fault, 13: heat, 14: heat, 16: overload, 17: overload, 18: heat, 19: overvoltage, 20: undervoltage, 24: heat}
  300:
    name: gdrv error flags
    signed: false
    access: RW
    bits:
      0: u low side overcurrent
      1: v low side overcurrent
      2: w low side overcurrent
      3: y2 low side overcurrent
      4: u low side discharge short
      5: v low side discharge short
      6: w low side discharge short
      7: y2 low side discharge short
      8: u low side charge short
      9: v low side charge short
      10: w low side charge short
      11: y2 low side charge short
      12: u bootstrap undervoltage
      13: v bootstrap undervoltage
      14: w bootstrap undervoltage
      15: y2 bootstrap undervoltage
      16: u high side overcurrent
      17: v high side overcurrent
      18: w high side overcurrent
      19: y2 high side overcurrent
      20: u high side discharge short
      21: v high side discharge short
      22: w high side discharge short
      23: y2 high side discharge short
      24: u high side charge short
      25: v high side charge short
      26: w high side charge short
      27: y2 high side charge short
      29: gdrv undervoltage
      30: gdrv low voltage
      31: gdrv supply undervoltage
    faults: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 29, 31]
    warnings: [30]
  301:
    name: adc status flags
    role: action
    signed: false
    access: RW
    bits:
      0: i0 clipped
      1: i1 clipped
      2: i2 clipped
      3: i3 clipped
      4: u0 clipped
      5: u1 clipped
      6: u2 clipped
      7: u3 clipped
      8: ain0 clipped
      9: ain1 clipped
      10: ain2 clipped
      11: ain3 clipped
      12: vm clipped
      13: temp clipped
  304: {name: mcc inputs raw, signed: false, range: [0, 32767], access: R}
  305: {name: foc voltage ux, signed: true, range: [-32768, 32767], access: R}
  306: {name: foc voltage wy, signed: true, range: [-32768, 32767], access: R}
  307: {name: foc voltage v, signed: true, range: [-32768, 32767], access: R}
  308: {name: fieldweakening i, signed: false, range: [0, 32767], access: RWE}
  310: {name: fieldweakening voltage threshold, signed: false, range: [0, 32767], access: RWE}
  311: {name: foc current ux, signed: true, range: [-32768, 32767], access: R}
  312: {name: foc current v, signed: true, range: [-32768, 32767], access: R}
  313: {name: foc current wy, signed: true, range: [-32768, 32767], access: R}
  314: {name: foc voltage uq, signed: true, range: [-32768, 32767], access: R}
  315: {name: foc current iq, signed: true, range: [-32768, 32767], access: R}
  318:
    name: target torque biquad filter enable
    signed: false
    access: RWE
    values: {0: disabled, 1: enabled}
  319:
    name: target torque biquad filter acoeff 1
    signed: true
    range: [-2147483648, 2147483647]
    access: RWE
  320:
    name: target torque biquad filter acoeff 2
    signed: true
    range: [-2147483648, 2147483647]
    access: RWE
  321:
    name: target torque biquad filter bcoeff 0
    signed: true
    range: [-2147483648, 2147483647]
    access: RWE
  322:
    name: target torque biquad filter bcoeff 1
    signed: true
    range: [-2147483648, 2147483647]
    access: RWE
  323:
    name: target torque biquad filter bcoeff 2
    signed: true
    range: [-2147483648, 2147483647]
    access: RWE
  324:
    name: actual velocity biquad filter enable
    signed: false
    access: RWE
    values: {0: disabled, 1: enabled}
  325:
    name: actual velocity biquad filter acoeff 1
    signed: true
    range: [-2147483648, 2147483647]
    access: RWE
  326:
    name: actual velocity biquad filter acoeff 2
    signed: true
    range: [-2147483648, 2147483647]
    access: RWE
  327:
    name: actual velocity biquad filter bcoeff 0
    signed: true
    range: [-2147483648, 2147483647]
    access: RWE
  328:
    name: actual velocity biquad filter bcoeff 1
    signed: true
    range: [-2147483648, 2147483647]
    access: RWE
  329:
    name: actual velocity biquad filter bcoeff 2
    signed: true
    range: [-2147483648, 2147483647]
    access: RWE
  330: {name: torque flux combined target values, signed: false, range: [0, 4294967295], access: R}
  331: {name: torque flux combined actual values, signed: false, range: [0, 4294967295], access: R}
  332: {name: voltage d q combined actual values, signed: false, range: [0, 4294967295], access: R}
  333: {name: integrated actual torque value, signed: false, range: [0, 4294967295], access: R}
  334: {name: integrated actual velocity value, signed: false, range: [0, 4294967295], access: R}
global:
  0:
    1: {name: serial address, role: serial-address, signed: false, range: [1, 255], access: RWE}
    2: {name: serial host address, signed: false, range: [1, 255], access: RWE}
    3:
      name: heartbeat monitoring config
      role: heartbeat-mode
      signed: false
      access: RWE
      values: {0: disabled, 1: tmcl uart interface, 2: spi interface, 3: tmcl uart and spi interface}
    4: {name: heartbeat monitoring timeout, role: serial-heartbeat, signed: false, unit: ms, range: [1, 4294967295], access: RWE}
    5: {name: io direction mask, signed: false, range: [0, 524287], access: RWE}
    6: {name: io input pullup pulldown enable mask, signed: false, range: [0, 524287], access: RWE}
    7: {name: io input pullup pulldown direction mask, signed: false, range: [0, 524287], access: RWE}
    10: {name: wake pin control enable, signed: false, access: RWE, values: {0: disabled, 1: enabled}}
    11:
      name: go to timeout power down state
      signed: false
      access: W
      values:
        0: t 250 millisec
        1: t 500 millisec
        2: t 1 sec
        3: t 2 sec
        4: t 4 sec
        5: t 8 sec
        6: t 16 sec
        7: t 32 sec
    25:
      name: stimulus fsm state
      signed: false
      access: RW
      values: {0: idle, 1: initializing, 2: running, 3: done}
    26: {name: stimulus frequency divisor, signed: false, access: RW}
    27: {name: stimulus channel 0 target address, signed: false, access: RW}
    28: {name: stimulus channel 1 target address, signed: false, access: RW}
    29: {name: stimulus channel 0 scaling factor, signed: false, access: RW}
    30: {name: stimulus channel 1 scaling factor, signed: false, access: RW}
    77: {name: auto start enable, signed: false, access: RWE, values: {0: disabled, 1: enabled}}
    85:
      name: clear user variables
      signed: false
      access: RWE
      values: {0: try load from storage, 1: clear}
  2:
    0-15: {name: "user variable {n}", signed: true, range: [-2147483648, 2147483647], access: RWE}
  3:
    0: {name: timer 0 period, signed: false, unit: ms, range: [0, 2147483647], access: RW}
    1: {name: timer 1 period, signed: false, unit: ms, range: [0, 2147483647], access: RW}
    2: {name: timer 2 period, signed: false, unit: ms, range: [0, 2147483647], access: RW}
    10:
      name: stop left trigger transition
      signed: false
      access: RW
      values: {0: off, 1: rising, 2: falling, 3: both}
    11:
      name: stop right trigger transition
      signed: false
      access: RW
      values: {0: off, 1: rising, 2: falling, 3: both}
    12:
      name: home right trigger transition
      signed: false
      access: RW
      values: {0: off, 1: rising, 2: falling, 3: both}
    13:
      name: input 0 trigger transition
      signed: false
      access: RW
      values: {0: off, 1: rising, 2: falling, 3: both}
    14:
      name: input 1 trigger transition
      signed: false
      access: RW
      values: {0: off, 1: rising, 2: falling, 3: both}
    15:
      name: input 2 trigger transition
      signed: false
      access: RW
      values: {0: off, 1: rising, 2: falling, 3: both}
    16:
      name: input 3 trigger transition
      signed: false
      access: RW
      values: {0: off, 1: rising, 2: falling, 3: both}
    17:
      name: input 4 trigger transition
      signed: false
      access: RW
      values: {0: off, 1: rising, 2: falling, 3: both}
    18:
      name: input 5 trigger transition
      signed: false
      access: RW
      values: {0: off, 1: rising, 2: falling, 3: both}
    19:
      name: input 6 trigger transition
      signed: false
      access: RW
      values: {0: off, 1: rising, 2: falling, 3: both}
    20:
      name: input 7 trigger transition
      signed: false
      access: RW
      values: {0: off, 1: rising, 2: falling, 3: both}
    21:
      name: input 8 trigger transition
      signed: false
      access: RW
      values: {0: off, 1: rising, 2: falling, 3: both}
    22:
      name: input 9 trigger transition
      signed: false
      access: RW
      values: {0: off, 1: rising, 2: falling, 3: both}
    23:
      name: input 10 trigger transition
      signed: false
      access: RW
      values: {0: off, 1: rising, 2: falling, 3: both}
    24:
      name: input 11 trigger transition
      signed: false
      access: RW
      values: {0: off, 1: rising, 2: falling, 3: both}
    25:
      name: input 12 trigger transition
      signed: false
      access: RW
      values: {0: off, 1: rising, 2: falling, 3: both}
    26:
      name: input 13 trigger transition
      signed: false
      access: RW
      values: {0: off, 1: rising, 2: falling, 3: both}
    27:
      name: input 14 trigger transition
      signed: false
      access: RW
      values: {0: off, 1: rising, 2: falling, 3: both}
    28:
      name: input 15 trigger transition
      signed: false
      access: RW
      values: {0: off, 1: rising, 2: falling, 3: both}
    29:
      name: input 16 trigger transition
      signed: false
      access: RW
      values: {0: off, 1: rising, 2: falling, 3: both}
    30:
      name: input 17 trigger transition
      signed: false
      access: RW
      values: {0: off, 1: rising, 2: falling, 3: both}
    31:
      name: input 18 trigger transition
      signed: false
      access: RW
      values: {0: off, 1: rising, 2: falling, 3: both}
ports:
  0:
    0-18: {name: "gpio {n}", access: RW}
