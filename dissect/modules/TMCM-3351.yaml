version: 1
model: TMCM-3351
description: stepper
sources:
  - analogdevicesinc/tmcl_ros@cda479f863 (MIT)
  - analogdevicesinc/PyTrinamic@16bde95783 (MIT)
  - TMCM-3351 firmware manual (facts only)
extends: [stepper-3351, globals-serial, globals-can, globals-program, globals-supervision, globals-storage, globals-timers]
version_strings: ["3351"]
module_numbers: [3351]
motors: 3
commands:
  [ROR, ROL, MST, MVP, SAP, GAP, SGP, GGP, STGP, RSGP, SIO, GIO, RFS, SCO, GCO, CCO, CALC, COMP, JC,
   JA, CSUB, RSUB, WAIT, STOP, CALCX, AAP, AGP, CLE, EI, DI, VECT, RETI, ACO, SAPX, GAPX, AAPX,
   CALCVV, CALCVA, CALCAV, CALCVX, CALCXV, CALCV, MVPA, MVPXA, RST, DJNZ, ROLA, RORA, ROLXA, RORXA,
   MSTX, SIV, GIV, AIV, CALL, UF0, UF1, UF2, UF3, UF4, UF5, UF6, UF7]
axis:
  0: {name: target position, unit: usteps, range: [-2147483648, 2147483647], access: RW}
  1: {name: actual position, unit: usteps, range: [-2147483648, 2147483647], access: RW}
  2: {name: target velocity, unit: pps, range: [-16777215, 16777215], access: RW}
  3: {name: actual velocity, unit: pps, range: [-16777215, 16777215], access: R}
  4: {name: max velocity, signed: false, unit: pps, range: [0, 16777215], access: RW}
  5: {name: max acceleration, signed: false, unit: pps^2, range: [0, 2147483647], access: RW}
  6: {name: max current, signed: false, range: [0, 255], access: RW}
  7: {name: standby current, signed: false, range: [0, 255], access: RW}
  8: {name: position reached flag, signed: false, range: [0, 1], access: R}
  9: {name: home switch, signed: false, range: [0, 1], access: R}
  10: {name: right endstop, signed: false, range: [0, 1], access: R}
  11: {name: left endstop, signed: false, range: [0, 1], access: R}
  12:
    name: right limit switch enable polarity
    signed: false
    range: [0, 3]
    access: RW
    values: {0: off, 1: stop if low, 3: stop if high}
  13:
    name: left limit switch enable polarity
    signed: false
    range: [0, 3]
    access: RW
    values: {0: off, 1: stop if low, 3: stop if high}
  14: {name: ramp type, signed: false, range: [0, 1], access: RW, values: {0: trapezoid, 1: S-shaped}}
  15: {name: start velocity, signed: false, unit: pps, range: [0, 16777215], access: RW}
  16: {name: start acceleration, signed: false, unit: pps^2, range: [0, 2147483647], access: RW}
  17: {name: max deceleration, signed: false, unit: pps^2, range: [0, 2147483647], access: RW}
  18: {name: break velocity, signed: false, unit: pps, range: [0, 16777215], access: RW}
  19: {name: final deceleration, signed: false, unit: pps^2, range: [0, 2147483647], access: RW}
  20: {name: stop velocity, signed: false, unit: pps, range: [0, 16777215], access: RW}
  21: {name: stop deceleration, signed: false, unit: pps^2, range: [0, 2147483647], access: RW}
  22: {name: bow 1, signed: false, unit: pps^3, range: [0, 2147483647], access: RW}
  23: {name: bow 2, signed: false, unit: pps^3, range: [0, 2147483647], access: RW}
  24: {name: bow 3, signed: false, unit: pps^3, range: [0, 2147483647], access: RW}
  25: {name: bow 4, signed: false, unit: pps^3, range: [0, 2147483647], access: RW}
  26: {name: virtual stop left, signed: true, unit: usteps, range: [-2147483648, 2147483647], access: RW}
  27: {name: virtual stop right, signed: true, unit: usteps, range: [-2147483648, 2147483647], access: RW}
  28:
    name: virtual stop enable
    signed: false
    range: [0, 3]
    access: RW
    values: {0: neither, 1: left, 2: right, 3: both}
  29:
    name: virtual stop mode
    signed: false
    range: [0, 2]
    access: RW
    values: {0: normal ramp, 1: hard stop, 2: stop deceleration}
  33: {name: swap limit switches, signed: false, range: [0, 1], access: RW}
  34:
    name: limit switch soft stop
    signed: false
    range: [0, 1]
    access: RW
    values: {0: hard stop, 1: deceleration ramp}
  35: {name: bow scaler, signed: false, range: [1, 255], access: RW}
  50: {name: torque, signed: true, range: [-255, 255], access: RW}
  108: {name: cl gamma vmin, signed: false, unit: pps, range: [0, 16777215], access: RW}
  109: {name: cl gamma vmax, signed: false, unit: pps, range: [0, 16777215], access: RW}
  110: {name: cl max gamma, signed: false, range: [0, 255], access: RW}
  111: {name: cl beta, signed: false, range: [0, 511], access: RW}
  112: {name: cl offset, signed: true, range: [-2147483648, 2147483647], access: RW}
  113: {name: cl current min, signed: false, range: [0, 255], access: RW}
  114: {name: cl current max, signed: false, range: [0, 255], access: RW}
  115: {name: cl correction velocity p, signed: false, range: [0, 16777215], access: RW}
  116: {name: cl correction velocity i, signed: false, range: [0, 16777215], access: RW}
  117: {name: cl correction vel i clip, signed: false, range: [0, 32767], access: RW}
  118: {name: cl correction vel dv clock, signed: false, range: [0, 32767], access: RW}
  119: {name: cl correction vel dv clip, signed: false, range: [0, 2147483647], access: RW}
  120: {name: cl upscale delay, signed: false, range: [0, 16777215], access: RW}
  121: {name: cl downscale delay, signed: false, range: [0, 16777215], access: RW}
  123: {name: actual scaler value, signed: false, range: [0, 255], access: R}
  124: {name: cl correction position p, signed: false, range: [0, 16777215], access: RW}
  125: {name: cl max correction tolerance, signed: false, range: [0, 255], access: RW}
  126: {name: cl start up, signed: false, range: [0, 255], access: RW}
  127:
    name: relative positioning option
    signed: false
    range: [0, 2]
    access: RW
    values: {0: last target position, 1: actual position, 2: encoder position}
  129:
    name: closed loop
    signed: false
    range: [0, 3]
    access: RW
    values: {0: off, 1: on, 2: PID from actual velocity, 3: PID from zero velocity}
  131: {name: measured speed, signed: true, unit: pps, range: [-2147483648, 2147483647], access: R}
  132: {name: current measured speed, signed: true, unit: pps, range: [-2147483648, 2147483647], access: R}
  133: {name: cl init flag, signed: false, range: [0, 1], access: R, values: {0: not finished, 1: finished}}
  134: {name: positioning window, role: position-tolerance, signed: false, unit: usteps, range: [0, 2147483647], access: RW}
  136: {name: enc vmean wait, access: RW}
  137: {name: enc vmean filter, access: RW}
  138: {name: enc vmean int, access: RW}
  140:
    name: microstep resolution
    role: microsteps
    signed: false
    range: [0, 8]
    access: RW
    values:
      0: fullstep
      1: halfstep
      2: 4 microsteps
      3: 8 microsteps
      4: 16 microsteps
      5: 32 microsteps
      6: 64 microsteps
      7: 128 microsteps
      8: 256 microsteps
  150: encoder input sample rate
  151: encoder input filter length
  162: {name: chopper blank time, signed: false, range: [0, 3], access: RW}
  163:
    name: constant toff mode
    signed: false
    range: [0, 1]
    access: RW
    values: {0: spread cycle, 1: constant off time}
  164: {name: disable fast decay comparator, signed: false, range: [0, 1], access: RW}
  165: {name: chopper hysteresis end, signed: false, range: [0, 15], access: RW}
  166: {name: chopper hysteresis start, signed: false, range: [0, 8], access: RW}
  167: {name: chopper off time, signed: false, range: [0, 15], access: RW}
  168:
    name: smartenergy current minimum
    signed: false
    range: [0, 1]
    access: RW
    values: {0: half current, 1: quarter current}
  169:
    name: smartenergy current down step
    signed: false
    range: [0, 3]
    access: RW
    values: {0: every 32 readings, 1: every 8 readings, 2: every 2 readings, 3: every reading}
  170: {name: smartenergy hysteresis, signed: false, range: [0, 15], access: RW}
  171:
    name: smartenergy current up step
    signed: false
    range: [0, 3]
    access: RW
    values: {0: 1 step, 1: 2 steps, 2: 4 steps, 3: 8 steps}
  172: {name: smartenergy hysteresis start, signed: false, range: [0, 15], access: RW}
  173: {name: stallguard2 filter enable, signed: false, range: [0, 1], access: RW}
  174: {name: stallguard2 threshold, range: [-64, 63], access: RW}
  180: {name: smartenergy actual current, signed: false, range: [0, 31], access: R}
  181: {name: smartenergy stall velocity, signed: false, unit: pps, range: [0, 2147483647], access: RW}
  182: {name: smartenergy threshold speed, signed: false, unit: pps, range: [0, 2147483647], access: RW}
  184: {name: random toff mode, signed: false, range: [0, 1], access: RW}
  185: {name: chopper synchronization, signed: false, range: [0, 15], access: RW}
  186: {name: pwm threshold speed, signed: false, unit: pps, range: [0, 2147483647], access: RW}
  187: {name: pwm grad, signed: false, range: [0, 15], access: RW}
  188: {name: pwm amplitude, signed: false, range: [0, 255], access: RW}
  189: {name: pwm scale, signed: false, range: [0, 255], access: R}
  190:
    name: pwm mode
    signed: false
    range: [0, 1]
    access: R
    values: {0: StealthChop off, 1: StealthChop on}
  191:
    name: pwm frequency
    signed: false
    range: [0, 3]
    access: RW
    values: {0: 15.625 kHz, 1: 23.426 kHz, 2: 31.25 kHz, 3: 39.024 kHz}
  192: {name: pwm autoscale, signed: false, range: [0, 1], access: RW, values: {0: off, 1: on}}
  193:
    name: reference search mode
    signed: false
    range: [1, 136]
    access: RW
    values:
      1: left switch
      2: right then left switch
      3: "right switch, then left from both sides"
      4: left switch from both sides
      5: "home switch backward, turn at left switch"
      6: "home switch forward, turn at right switch"
      7: home switch forward
      8: home switch backward
      65: right switch
      66: left then right switch
      67: "left switch, then right from both sides"
      68: right switch from both sides
      133: "inverted home switch backward, turn at left switch"
      134: "inverted home switch forward, turn at right switch"
      135: inverted home switch forward
      136: inverted home switch backward
  194: {name: reference search speed, signed: false, unit: pps, range: [0, 16777215], access: RW}
  195: {name: reference switch speed, signed: false, unit: pps, range: [0, 16777215], access: RW}
  196:
    name: reference switch distance
    signed: true
    unit: usteps
    range: [-2147483648, 2147483647]
    access: R
  197:
    name: last reference switch position
    signed: true
    unit: usteps
    range: [-2147483648, 2147483647]
    access: R
  198:
    name: latched actual position
    signed: true
    unit: usteps
    range: [-2147483648, 2147483647]
    access: R
  199:
    name: latched encoder position
    signed: true
    unit: usteps
    range: [-2147483648, 2147483647]
    access: R
  200: {name: boost current, signed: false, range: [0, 255], access: RW}
  201:
    name: encoder mode
    signed: false
    range: [0, 511]
    access: RW
    bits:
      0: null needs A high
      1: null needs B high
      2: null is high
      3: ignore A and B
      4: latch at every null
      5: latch at next null
      8: clear on null
  202: {name: motor full step resolution, signed: false, range: [0, 65535], access: RW}
  204:
    name: freewheeling mode
    signed: false
    range: [0, 3]
    access: RW
    values: {0: normal, 1: freewheeling, 2: coil shorted on the low side, 3: coil shorted on the high side}
  206: {name: load value, signed: false, range: [0, 1023], access: R}
  207:
    name: extended error flags
    signed: false
    range: [0, 3]
    access: R
  208:
    name: driver error flags
    signed: false
    range: [0, 255]
    access: R
  209: {name: encoder position, signed: true, unit: usteps, range: [-2147483648, 2147483647], access: RW}
  210: {name: encoder resolution, signed: true, range: [-65535, 65535], access: RW}
  212:
    name: max position encoder deviation
    signed: false
    unit: encoder steps
    range: [0, 2147483647]
    access: RW
  213:
    name: max velocity encoder deviation
    signed: false
    unit: encoder steps
    range: [0, 2147483647]
    access: RW
  214: {name: power down delay, signed: false, unit: 10 ms, range: [0, 65535], access: RW}
  249: {name: group index, role: group-index, signed: false, range: [0, 255], access: RW}
  251: {name: reverse shaft, signed: false, range: [0, 1], access: RW}
global:
  0:
    65:
      name: serial baud rate
      signed: false
      range: [0, 11]
      access: RWA
      values:
        0: 9600 baud
        1: 14400 baud
        2: 19200 baud
        3: 28800 baud
        4: 38400 baud
        5: 57600 baud
        6: 76800 baud
        7: 115200 baud
        8: 230400 baud
        9: 250000 baud
        10: 500000 baud
        11: 1000000 baud
    66: {name: serial address, signed: false, range: [1, 255], access: RWA}
    68: {name: serial heartbeat, signed: false, unit: ms, range: [0, 65535], access: RWA}
    69:
      name: can bit rate
      signed: false
      range: [2, 8]
      access: RWA
      values:
        2: 20 kbit/s
        3: 50 kbit/s
        4: 100 kbit/s
        5: 125 kbit/s
        6: 250 kbit/s
        7: 500 kbit/s
        8: 1000 kbit/s
    70: {name: can send id, signed: false, range: [0, 2047], access: RWA}
    71: {name: can receive id, signed: false, range: [0, 2047], access: RWA}
    75: {name: telegram pause time, signed: false, unit: ms, range: [0, 255], access: RWA}
    76: {name: serial host address, signed: false, range: [0, 255], access: RWA}
    77: {name: auto start mode, signed: false, range: [0, 1], access: RWA, values: {0: off, 1: on}}
    81:
      name: protection mode
      role: program-protection
      signed: false
      range: [0, 3]
      access: RWA
      values: {0: none, 1: no reading, 2: no overwriting, 3: no reading or overwriting}
    82: {name: can heartbeat, signed: false, unit: ms, range: [0, 65535], access: RWA}
    83: {name: can secondary address, signed: false, range: [0, 2047], access: RWA}
    84:
      name: store coordinates in eeprom
      signed: false
      range: [0, 1]
      access: RWA
      values: {0: RAM only, 1: RAM and EEPROM}
    85:
      name: do not restore user variables
      signed: false
      range: [0, 1]
      access: RWA
      values: {0: restore, 1: do not restore}
    87: {name: serial secondary address, signed: false, range: [0, 255], access: RWA}
    128:
      name: application status
      signed: false
      range: [0, 3]
      access: R
      values: {0: stop, 1: run, 2: step, 3: reset}
    129: {name: download mode, signed: false, range: [0, 1], access: R, values: {0: off, 1: on}}
    130: {name: program counter, access: R}
    131: last tmcl error
    132: {name: tick timer, signed: false, unit: ms, range: [0, 2147483647], access: RW}
    133: {name: random number, signed: false, range: [0, 2147483647], access: RW}
    255: {name: suppress reply, signed: false, range: [0, 1], access: RW, values: {0: off, 1: on}}
  2:
    0-55: {name: "user variable {n}", signed: true, access: RWE}
    56-255: {name: "user variable {n}", signed: true, access: RW}
  3:
    0: {name: timer 0, signed: false, unit: ms, range: [0, 4294967295], access: RW}
    1: {name: timer 1, signed: false, unit: ms, range: [0, 4294967295], access: RW}
    2: {name: timer 2, signed: false, unit: ms, range: [0, 4294967295], access: RW}
    27:
      name: stop left 0
      signed: false
      range: [0, 3]
      access: RW
      values: {0: off, 1: rising, 2: falling, 3: both}
    28:
      name: stop right 0
      signed: false
      range: [0, 3]
      access: RW
      values: {0: off, 1: rising, 2: falling, 3: both}
    29:
      name: stop left 1
      signed: false
      range: [0, 3]
      access: RW
      values: {0: off, 1: rising, 2: falling, 3: both}
    30:
      name: stop right 1
      signed: false
      range: [0, 3]
      access: RW
      values: {0: off, 1: rising, 2: falling, 3: both}
    31:
      name: stop left 2
      signed: false
      range: [0, 3]
      access: RW
      values: {0: off, 1: rising, 2: falling, 3: both}
    32:
      name: stop right 2
      signed: false
      range: [0, 3]
      access: RW
      values: {0: off, 1: rising, 2: falling, 3: both}
    39:
      name: input 0
      signed: false
      range: [0, 3]
      access: RW
      values: {0: off, 1: rising, 2: falling, 3: both}
    40:
      name: input 1
      signed: false
      range: [0, 3]
      access: RW
      values: {0: off, 1: rising, 2: falling, 3: both}
    41:
      name: input 2
      signed: false
      range: [0, 3]
      access: RW
      values: {0: off, 1: rising, 2: falling, 3: both}
    42:
      name: input 3
      signed: false
      range: [0, 3]
      access: RW
      values: {0: off, 1: rising, 2: falling, 3: both}
    43:
      name: input 4
      signed: false
      range: [0, 3]
      access: RW
      values: {0: off, 1: rising, 2: falling, 3: both}
    44:
      name: input 5
      signed: false
      range: [0, 3]
      access: RW
      values: {0: off, 1: rising, 2: falling, 3: both}
    45:
      name: input 6
      signed: false
      range: [0, 3]
      access: RW
      values: {0: off, 1: rising, 2: falling, 3: both}
    46:
      name: input 7
      signed: false
      range: [0, 3]
      access: RW
      values: {0: off, 1: rising, 2: falling, 3: both}
ports:
  0:
    0-7: {name: "digital input {n}", range: [0, 1], access: R}
    10: {name: enable input, role: enable-input, access: R, values: {0: disabled, 1: enabled}}
    255: {name: all digital inputs, access: R}
  1:
    0-3: {name: "analog input {n}", range: [0, 1023], access: R}
    4: {name: supply voltage adc, range: [0, 1023], access: R}
    5: {name: temperature adc, range: [0, 1023], access: R}
    6-7: {name: "analog input {n}", range: [0, 1023], access: R}
    8: {name: supply voltage, access: R}
    9: {name: temperature, role: temperature, unit: "°C", access: R}
  2:
    0-7: {name: "digital output {n}", range: [0, 1], access: RW}
    255: {name: all digital outputs, range: [-1, 255], access: RW}
interrupts:
  0-2: "timer {n}"
  3: position reached on axis 0
  4: position reached on axis 1
  5: position reached on axis 2
  15: stall on axis 0
  16: stall on axis 1
  17: stall on axis 2
  21: deviation on axis 0
  22: deviation on axis 1
  23: deviation on axis 2
  27: left stop switch 0
  28: right stop switch 0
  29: left stop switch 1
  30: right stop switch 1
  31: left stop switch 2
  32: right stop switch 2
  39: change of input 0
  40: change of input 1
  41: change of input 2
  42: change of input 3
  43: change of input 4
  44: change of input 5
  45: change of input 6
  46: change of input 7
  255: all interrupts
