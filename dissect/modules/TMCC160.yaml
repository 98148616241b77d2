version: 1
model: TMCC160
description: BLDC
sources:
  - analogdevicesinc/PyTrinamic@16bde95783 (MIT)
  - TMCC160 firmware manual (facts only)
extends: [bldc-1630, globals-serial, globals-can, globals-program]
version_strings: [C160]
motors: 1
commands:
  [ROR, ROL, MST, MVP, SAP, GAP, STAP, RSAP, SGP, GGP, STGP, RSGP, SIO, GIO]
axis:
  0: {name: target position, range: [-2147483648, 2147483647], access: RW}
  1: {name: actual position, range: [-2147483648, 2147483647], access: RW}
  2: {name: target velocity, unit: rpm, range: [-200000, 200000], access: RW}
  3: {name: actual velocity, unit: rpm, range: [-2147483648, 2147483647], access: R}
  4: {name: max velocity, signed: false, unit: rpm, range: [0, 200000], access: RWE}
  6: {name: max current, signed: false, unit: mA, range: [0, 14000], access: RWE}
  7: {name: target reached velocity, signed: false, unit: rpm, range: [0, 200000], access: RWE}
  9: {name: motor halted velocity, signed: false, unit: rpm, range: [0, 200000], access: RWE}
  10: {name: target reached distance, signed: false, range: [0, 100000], access: RWE}
  11: {name: max acceleration, signed: false, unit: rpm/s, range: [0, 100000], access: RWE}
  12: switch velocity
  13: {name: ramp velocity, signed: true, unit: rpm, range: [-2147483648, 2147483647], access: R}
  25: {name: thermal winding time constant, signed: false, unit: ms, range: [0, 300000], access: RWE}
  26: {name: iit limit, signed: false, range: [0, 270000000], access: RWE}
  27: {name: iit sum, signed: false, range: [0, 2147483647], access: R}
  28: {name: iit exceeded counter, signed: false, range: [0, 4294967295], access: RWE}
  29: {name: clear iit exceeded flag, access: W}
  31: {name: reinit bldc regulation, access: W}
  133: {name: pid regulation loop delay, signed: false, unit: 50 us, range: [0, 20], access: RWE}
  134: {name: current regulation loop delay, signed: false, unit: 50 us, range: [0, 10], access: RWE}
  146: {name: enable ramp, signed: false, range: [0, 1], access: RWE, values: {0: off, 1: on}}
  150: {name: actual torque, signed: true, unit: mA, range: [-2147483648, 2147483647], access: R}
  151: {name: supply voltage, signed: false, unit: 0.1 V, range: [0, 480], access: R}
  152: {name: driver temperature, signed: false, range: [0, 4294967295], access: R}
  155: {name: target torque, signed: true, unit: mA, range: [-14000, 14000], access: RW}
  156:
    name: status flags
    signed: false
    range: [0, 4294967295]
    access: R
  159: {name: commutation mode, signed: false, range: [0, 8], access: RWE}
  161: {name: clear on null, signed: false, range: [0, 1], access: RWE}
  163: {name: clear once, signed: false, range: [0, 1], access: RWE}
  164: hall offset
  165: {name: encoder offset, signed: false, range: [0, 65535], access: RWE}
  172: {name: torque p, signed: false, range: [0, 65535], access: RWE}
  173: {name: torque i, signed: false, range: [0, 65535], access: RWE}
  175: {name: single shunt offset, signed: false, range: [0, 4095], access: RWE}
  176: {name: single shunt vref, access: RWEX}
  177: {name: open loop current, signed: false, unit: mA, range: [0, 14000], access: RWE}
  190: {name: debug value 0, access: RW}
  191: {name: debug value 1, access: RW}
  192: {name: debug value 2, access: RW}
  193: {name: debug value 3, access: RW}
  194: {name: debug value 4, access: RW}
  195: {name: debug value 5, access: RW}
  196: {name: debug value 6, access: RW}
  197: {name: debug value 7, access: RW}
  198: {name: debug value 8, access: RW}
  199: {name: debug value 9, access: RW}
  200: {name: current pid error, signed: true, range: [-2147483648, 2147483647], access: R}
  201: {name: current pid error sum, signed: true, range: [-2147483648, 2147483647], access: R}
  202: {name: flux pid error, signed: true, range: [-2147483648, 2147483647], access: R}
  203: {name: flux pid error sum, signed: true, range: [-2147483648, 2147483647], access: R}
  205: {name: use single shunt, signed: false, range: [0, 1], access: RWE}
  208: {name: dual shunt factor, access: RWEX}
  209: {name: single shunt factor, access: RWEX}
  210: {name: actual hall angle, signed: true, range: [-32767, 32767], access: R}
  211: {name: actual encoder angle, signed: true, range: [-32767, 32767], access: R}
  212: {name: actual controlled angle, signed: true, range: [-32767, 32767], access: R}
  214: {name: driver diagnostic value, signed: false, unit: 0.1 %, range: [0, 1000], access: R}
  215: {name: driver status acknowledge, access: W}
  216: {name: driver init spi, access: W}
  217: {name: driver status register 2, signed: true, range: [-2147483648, 2147483647], access: RW}
  218: {name: driver status register 3, signed: true, range: [-2147483648, 2147483647], access: RW}
  219: {name: driver status register 4, signed: true, range: [-2147483648, 2147483647], access: RW}
  226: {name: position pid error, signed: true, range: [-2147483648, 2147483647], access: R}
  228: {name: velocity pid error, signed: true, range: [-2147483648, 2147483647], access: R}
  229: {name: velocity pid error sum, signed: true, range: [-2147483648, 2147483647], access: R}
  230: {name: position p, signed: false, range: [0, 65535], access: RWE}
  234: {name: velocity p, signed: false, range: [0, 65535], access: RWE}
  235: {name: velocity i, signed: false, range: [0, 65535], access: RWE}
  237: {name: brake chopper enabled, signed: false, range: [0, 1], access: RWE, values: {0: off, 1: on}}
  238: {name: brake chopper voltage, signed: false, unit: 0.1 V, range: [50, 480], access: RWE}
  239: {name: brake chopper hysteresis, signed: false, unit: 0.1 V, range: [0, 50], access: RWE}
  241: {name: init velocity, signed: true, unit: rpm, range: [-200000, 200000], access: RWE}
  244: {name: init sine delay, signed: false, unit: ms, range: [0, 10000], access: RWE}
  249:
    name: encoder init mode
    signed: false
    range: [0, 2]
    access: RWE
    values: {0: find the offset, 1: use the hall sensors, 2: use the stored offset}
  250: {name: encoder steps, signed: false, range: [0, 65535], access: RWE}
  251: {name: encoder direction, signed: false, range: [0, 1], access: RWE}
  252: {name: hall sensor interpolation, signed: false, range: [0, 1], access: RWE}
  253: {name: motor poles, signed: false, range: [2, 254], access: RWE}
  254:
    name: hall sensor polarity
    signed: false
    range: [0, 1]
    access: RWE
    values: {0: normal, 1: inverted}
global:
  0:
    64: {name: eeprom magic, role: eeprom-magic, signed: false, range: [0, 255], access: RWE}
    65:
      name: serial baud rate
      signed: false
      range: [0, 7]
      access: RWE
      values:
        0: 9600 baud
        1: 14400 baud
        2: 19200 baud
        3: 28800 baud
        4: 38400 baud
        5: 57600 baud
        6: 76800 baud
        7: 115200 baud
    66: {name: serial address, signed: false, range: [0, 255], access: RWE}
    69:
      name: can bit rate
      signed: false
      range: [2, 8]
      access: RWE
      values:
        2: 20 kbit/s
        3: 50 kbit/s
        4: 100 kbit/s
        5: 125 kbit/s
        6: 250 kbit/s
        7: 500 kbit/s
        8: 1000 kbit/s
    71: {name: can receive id, signed: false, range: [0, 65535], access: RWE}
    73:
      name: configuration eeprom lock flag
      signed: false
      access: RWE
      values: {0: unlocked, 1: locked, 1234: lock, 4321: unlock}
    75: {name: telegram pause time, signed: false, unit: ms, range: [0, 255], access: RWE}
    76: {name: serial host address, signed: false, range: [0, 255], access: RWE}
    77: {name: auto start mode, signed: false, range: [0, 1], access: RWE, values: {0: off, 1: on}}
    81:
      name: tmcl code protection
      role: program-protection
      signed: false
      range: [0, 3]
      access: RWE
      values: {0: none, 1: no reading, 2: no overwriting, 3: no reading or overwriting}
    85: {name: do not restore user variables, signed: false, range: [0, 1], access: RWE}
    128:
      name: application status
      signed: false
      range: [0, 3]
      access: R
      values: {0: stop, 1: run, 2: step, 3: reset}
    129: {name: download mode, signed: false, range: [0, 1], access: R, values: {0: off, 1: on}}
    130: {name: program counter, signed: false, range: [0, 2047], access: R}
    132: {name: tick timer, signed: false, unit: ms, range: [0, 4294967295], access: RW}
    255: {name: suppress reply, signed: false, range: [0, 1], access: RW, values: {0: off, 1: on}}
  2:
    0-55: {name: "user variable {n}", signed: true, access: RWE}
ports:
  0:
    0: {name: digital input 0 (REF_R), role: right-switch, range: [0, 1], access: R}
    1: {name: digital input 1 (REF_L), role: left-switch, range: [0, 1], access: R}
  1:
    0: {name: analog input 0, range: [0, 4095], access: R}
    1: {name: single shunt adc, range: [0, 4095], access: R}
    2: {name: phase a adc, range: [0, 4095], access: R}
    3: {name: phase b adc, range: [0, 4095], access: R}
    4: {name: supply voltage adc, range: [0, 4095], access: R}
    5: {name: temperature adc, range: [0, 4095], access: R}
