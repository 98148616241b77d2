version: 1
model: TMCM-113
aliases: [PD-113]
description: stepper
sources:
  - PD-113 firmware manual (facts only)
extends: [stepper-classic, globals-serial, globals-program]
version_strings: ["113"]
module_numbers: [113]
motors: 1
clock_hz: 16000000
commands:
  [ROR, ROL, MST, MVP, SAP, GAP, STAP, RSAP, SGP, GGP, STGP, RSGP, SIO, GIO, RFS, SCO, GCO, CCO,
   SAC, CALC, COMP, JC, JA, CSUB, RSUB, WAIT, STOP, CALCX, AAP, AGP, CLE, UF0, UF1, UF2, UF3, UF4,
   UF5, UF6, UF7]
axis:
  0: {name: target position, signed: true, unit: usteps, range: [-8388608, 8388607], access: RW}
  1: {name: actual position, signed: true, unit: usteps, range: [-8388608, 8388607], access: RW}
  2: {name: target velocity, signed: true, unit: internal, divisor: 154, range: [-2047, 2047], access: RW}
  3: {name: actual velocity, signed: true, unit: internal, divisor: 154, range: [-2047, 2047], access: RW}
  4: {name: max velocity, signed: false, unit: internal, divisor: 154, range: [0, 2047], access: RWE}
  5: {name: max acceleration, signed: false, unit: internal, range: [0, 2047], access: RWE}
  6: {name: max current, signed: false, range: [0, 255], access: RWE}
  7: {name: standby current, signed: false, range: [0, 255], access: RWE}
  8: {name: position reached flag, signed: false, range: [0, 1], access: R}
  9: {name: reference switch status, signed: false, range: [0, 1], access: R}
  10: {name: right endstop, signed: false, range: [0, 1], access: R}
  11: {name: left endstop, signed: false, range: [0, 1], access: R}
  12: {name: right limit switch disable, signed: false, range: [0, 1], access: RWE}
  13: {name: left limit switch disable, signed: false, range: [0, 1], access: RWE}
  130: {name: minimum speed, signed: false, unit: internal, divisor: 154, range: [0, 2047], access: RWE}
  135: {name: actual acceleration, signed: false, unit: internal, range: [0, 2047], access: R}
  136: {name: acceleration threshold, signed: false, unit: internal, range: [0, 2047], access: RWE}
  137: {name: acceleration divisor, signed: false, range: [0, 13], access: RWE}
  138:
    name: ramp mode
    signed: false
    range: [0, 2]
    access: RWE
    values: {0: position, 1: soft, 2: velocity}
  140:
    name: microstep resolution
    signed: false
    range: [0, 6]
    access: RWE
    values:
      0: fullstep
      1: halfstep
      2: 4 microsteps
      3: 8 microsteps
      4: 16 microsteps
      5: 32 microsteps
      6: 64 microsteps
  141: {name: ref switch tolerance, signed: false, unit: usteps, range: [0, 4095], access: RW}
  142: {name: snapshot position, signed: true, unit: usteps, range: [-8388608, 8388607], access: RW}
  143: {name: max current at rest, signed: false, range: [0, 7], access: RWE}
  144: {name: max current at low acceleration, signed: false, range: [0, 7], access: RWE}
  145: {name: max current at high acceleration, signed: false, range: [0, 7], access: RWE}
  146: {name: acceleration factor, signed: false, range: [0, 128], access: RWE}
  147: ref switch disable flag
  148: limit switch disable flag
  149: {name: soft stop flag, signed: false, range: [0, 1], access: RWE}
  151: {name: position latch flag, signed: false, range: [0, 1], access: R}
  153: {name: ramp divisor, signed: false, range: [0, 13], access: RWE}
  154: {name: pulse divisor, signed: false, range: [0, 13], access: RWE}
  193:
    name: reference search mode
    signed: false
    range: [1, 3]
    access: RWE
    values: {1: left switch, 2: right then left switch, 3: three switches}
  194: {name: reference search speed, signed: false, range: [0, 8], access: RWE}
  195: {name: reference switch speed, signed: false, range: [0, 8], access: RWE}
  203: {name: mixed decay threshold, signed: true, unit: internal, range: [-1, 2048], access: RWE}
  204: {name: freewheeling delay, signed: false, range: [0, 65535], access: RWE}
  205: {name: stall threshold, signed: false, range: [0, 7], access: RWE}
  206: {name: load value, signed: false, range: [0, 7], access: R}
  208: {name: driver error flags, access: R}
  209: {name: encoder position, signed: true, unit: encoder steps, access: RW}
  210: {name: encoder prescaler, access: RWE}
  211: {name: fullstep threshold, signed: false, unit: internal, range: [0, 2048], access: RWE}
  212: max encoder deviation
  214: {name: power down delay, signed: false, unit: 10 ms, range: [1, 65535], access: RWE}
  215: {name: absolute encoder value, signed: false, unit: encoder steps, range: [0, 255], access: R}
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
    67:
      name: ascii mode
      signed: false
      access: RWE
      bits: {0: start in ascii mode, 4: line echo, 5: no echo}
    70: {name: can send id, signed: false, range: [0, 2047], access: RWE}
    71: {name: can receive id, role: can-id, signed: false, range: [0, 2047], access: RWE}
    73:
      name: configuration eeprom lock flag
      signed: false
      access: RWE
      values: {0: unlocked, 1: locked, 1234: lock, 4321: unlock}
    75: {name: telegram pause time, signed: false, unit: ms, range: [0, 255], access: RWE}
    76: {name: serial host address, signed: false, range: [0, 255], access: RWE}
    77: {name: auto start mode, signed: false, range: [0, 1], access: RWE, values: {0: off, 1: on}}
    80:
      name: shutdown pin function
      signed: false
      range: [0, 2]
      access: RWE
      values: {0: none, 1: high active, 2: low active}
    81:
      name: protection mode
      role: program-protection
      signed: false
      range: [0, 3]
      access: RWE
      values: {0: none, 1: no reading, 2: no overwriting, 3: no reading or overwriting}
    128:
      name: application status
      signed: false
      range: [0, 3]
      access: R
      values: {0: stop, 1: run, 2: step, 3: reset}
    129: {name: download mode, signed: false, range: [0, 1], access: R, values: {0: off, 1: on}}
    130: {name: program counter, access: R}
    132: {name: tick timer, signed: false, unit: ms, access: RW}
  2:
    0-55: {name: "user variable {n}", signed: true, access: RWE}
ports:
  0:
    0-1: {name: "digital input {n}", range: [0, 1], access: R}
    255: {name: all digital inputs, access: R}
  1:
    0-1: {name: "analog input {n}", range: [0, 1023], access: R}
  2:
    0-1: {name: "digital output {n}", range: [0, 1], access: RW}
    255: {name: all digital outputs, range: [-1, 255], access: RW}
