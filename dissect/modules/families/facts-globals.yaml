version: 1
family: facts-globals
description: The global parameters of banks 0 and 3
documented_for: [TMCC160, TMCM-113, TMCM-1290, TMCM-3351]
global:
  0:
    64: {signed: false, range: [0, 255], access: RWA}
    65:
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
    66: {signed: false, range: [1, 255], access: RWA}
    67: {signed: false, access: RWA, bits: {0: start in ascii mode, 4: line echo, 5: no echo}}
    68: {signed: false, unit: ms, range: [0, 65535], access: RWA, values: {0: off}}
    69:
      signed: false
      range: [2, 8]
      access: RWA
      values: {2: 20 kbit/s, 3: 50 kbit/s, 4: 100 kbit/s, 5: 125 kbit/s, 6: 250 kbit/s, 7: 500 kbit/s, 8: 1000 kbit/s}
    70-71: {signed: false, range: [0, 2047], access: RWA}
    72: {access: RWA}
    73: {signed: false, access: RWA, values: {0: unlocked, 1: locked, 1234: lock, 4321: unlock}}
    74: {access: RWA}
    75: {signed: false, unit: ms, range: [0, 255], access: RWA}
    76: {signed: false, range: [0, 255], access: RWA}
    77: {signed: false, range: [0, 1], access: RWA, values: {0: off, 1: on}}
    78-79: {access: RWA}
    80: {signed: false, range: [0, 2], access: RWA, values: {0: none, 1: high active, 2: low active}}
    81:
      signed: false
      range: [0, 3]
      access: RWA
      values: {0: none, 1: no reading, 2: no overwriting, 3: no reading or overwriting}
    82: {signed: false, unit: ms, range: [0, 65535], access: RWA, values: {0: off}}
    83: {signed: false, range: [0, 2047], access: RWA, values: {0: off}}
    84: {signed: false, range: [0, 1], access: RWA, values: {0: RAM only, 1: RAM and EEPROM}}
    85: {signed: false, range: [0, 1], access: RWA, values: {0: restore, 1: do not restore}}
    86: {access: RWA}
    87: {signed: false, range: [0, 255], access: RWA, values: {0: off}}
    88: {access: RWA}
    90: {access: RWA}
    128: {signed: false, range: [0, 3], access: R, values: {0: stop, 1: run, 2: step, 3: reset}}
    129: {signed: false, range: [0, 1], access: R, values: {0: off, 1: on}}
    130: {access: R}
    132: {signed: false, unit: ms, range: [0, 2147483647], access: RW}
    133: {signed: false, range: [0, 2147483647], access: RW}
    255: {signed: false, range: [0, 1], access: RW, values: {0: off, 1: on}}
  3:
    0-2: {signed: false, unit: ms, range: [0, 4294967295], access: RW}
    27-46: {signed: false, range: [0, 3], access: RW, values: {0: off, 1: rising, 2: falling, 3: both}}
