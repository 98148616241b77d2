version: 1
model: TMCM-1311
description: stepper
sources:
  - TMCM-1311 firmware manual (facts only)
  - analogdevicesinc/tmcl_ros@cda479f863 (MIT)
  - analogdevicesinc/PyTrinamic@16bde95783 (MIT)
extends:
  [stepper-coolstep, globals-serial, globals-can, globals-program, globals-supervision, globals-timers,
   user-variables, globals-eeprom, triggers-4-inputs, facts-globals]
version_strings: ["1311"]
module_numbers: [1311]
motors: 1
axis:
  0-1: {signed: true}
  3: {signed: true}
  14: {name: target torque, role: target-torque}
  15: cl max torque mode current
  16: cl velocity reached flag
  17: cl velocity window
  18:
    name: status word
    role: status-flags
    access: R
    bits:
      0: target reached
      1: velocity reached
      2: closed loop
      3: position mode
      4: velocity mode
      5: torque mode
      6: home switch
      7: left switch
      8: right switch
      9: undervoltage
      10: overvoltage
      11: overtemperature
      12: position hold
      13: iit exceeded
    faults: [9, 10, 11, 13]
    bit_roles: {0: position-reached, 9: undervoltage, 10: overvoltage, 11: heat, 13: overload}
  19: {name: actual torque, role: actual-torque, signed: true, unit: mA, range: [-3000, 3000], access: R}
  20: {name: cl torque mode slope, unit: mA/s, access: RW}
  25: {name: thermal winding time constant, signed: false, unit: ms, range: [0, 4294967295], access: RWE}
  26: {name: iit limit, signed: false, range: [0, 4294967295], access: RWE}
  27: {name: iit sum, signed: false, range: [0, 4294967295], access: R}
  28: {name: exceed counter, signed: false, range: [0, 4294967295], access: RWE}
  29: {name: clear iit exceed flag, role: action, access: W}
  108: {name: cl gamma vmin, signed: false, unit: pps, range: [0, 327679999], access: RW}
  109: {name: cl gamma vmax, signed: false, unit: pps, range: [0, 327679999], access: RW}
  110: cl max gamma
  111: cl beta
  112: {name: cl offset, unit: encoder steps, access: RWE, role: calibration}
  113: cl scaler minimum
  114: cl scaler maximum
  115: cl scaler input select
  116: cl scaler limit 1
  117: cl scaler limit 2
  118: cl scaler increment
  119: cl scaler decrement
  120: cl scaler inc timeout
  121: cl scaler dec timeout
  122: cl current scaler on
  123: actual scaler value
  124: correction velocity p
  125: cl max correction tolerance
  126: max correction speed
  127: {name: relative positioning option, role: relative-base}
  128: ramp mode
  129: {name: closed loop, role: closed-loop}
  131: {name: measured speed, role: measurement}
  132: {name: cl encoder detection, role: action}
  133: {name: cl init flag, role: closed-loop-ready}
  134: {name: cl position window, role: position-tolerance}
  135: cl position window time
  136: cl stand still p
  137: cl stand still d
  138: cl stand still error limit
  140:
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
  141: ref switch tolerance
  150: {name: cl actual motor current, role: measurement}
  151: {name: cl current phase a, role: measurement}
  152: {name: cl current phase b, role: measurement}
  153: {name: cl actual supply voltage, role: supply-voltage}
  154: {name: cl actual supply current, role: measurement}
  155: {name: cl module temperature, role: temperature}
  156: cl highest possible motor current
  198: clear on null
  200: boost current
  201: encoder mode
  202: {name: motor fullsteps, role: full-steps}
  209: {name: encoder position, role: encoder-position}
  210: {name: encoder prescaler, role: encoder-scale}
  212: max encoder deviation
  215: absolute resolver value
  230: actual gamma
  233: {name: virtual actual position, role: counter}
  236: cl actual target current scale factor
  237: position error
  254: step dir mode
global:
  0:
    67: ascii mode
    79: limit switch polarity
    88: interface selection
    131: last tmcl error
    255: suppress reply
  3:
    43: input 4
    44: input 5
    45: input 6
    46: input 7
