version: 1
model: TMCC160
description: BLDC
sources:
  - analogdevicesinc/PyTrinamic@16bde95783 (MIT)
  - TMCC160 firmware manual (facts only)
extends: [bldc-1630, globals-serial, globals-can, globals-program, facts-bldc, facts-globals]
version_strings: [C160]
motors: 1
commands:
  [ROR, ROL, MST, MVP, SAP, GAP, STAP, RSAP, SGP, GGP, STGP, RSGP, SIO, GIO]
axis:
  6: {range: [0, 14000]}
  12: switch velocity
  26: {range: [0, 270000000]}
  133: {signed: false, unit: 50 us, range: [0, 20], access: RWE}
  151: {range: [0, 480]}
  155: {range: [-14000, 14000]}
  159: {range: values}
  164: {name: hall offset, role: calibration}
  175: {name: single shunt offset, signed: false, range: [0, 4095], access: RWE, role: calibration}
  176: {name: single shunt vref, access: RWEX, role: calibration}
  177: {range: [0, 14000]}
  202: flux pid error
  203: flux pid error sum
  205: {name: use single shunt, signed: false, range: [0, 1], access: RWE}
  208: {name: dual shunt factor, access: RWEX}
  209: {name: single shunt factor, access: RWEX}
  214: driver diagnostic value
  215: {name: driver status acknowledge, role: action}
  216: {name: driver init spi, role: action}
  217: driver status register 2
  218: driver status register 3
  219: driver status register 4
  237: {name: brake chopper enabled, signed: false, range: [0, 1], access: RWE, values: {0: off, 1: on}}
  238: {name: brake chopper voltage, signed: false, unit: 0.1 V, range: [50, 480], access: RWE}
  239: {name: brake chopper hysteresis, signed: false, unit: 0.1 V, range: [0, 50], access: RWE}
global:
  0:
    64: {name: eeprom magic, role: eeprom-magic}
    65:
      range: [0, 7]
      values:
        0: 9600 baud
        1: 14400 baud
        2: 19200 baud
        3: 28800 baud
        4: 38400 baud
        5: 57600 baud
        6: 76800 baud
        7: 115200 baud
    66: {range: [0, 255]}
    70: {inferred: [signed, range, access]}
    71: {range: [0, 65535]}
    73: configuration eeprom lock flag
    75: {inferred: [unit]}
    81: {name: tmcl code protection, role: program-protection}
    85: {name: do not restore user variables, role: option, inferred: [values]}
    129: download mode
    130: {signed: false, range: [0, 2047]}
    132: {range: [0, 4294967295]}
    255: suppress reply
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
