version: 1
family: bldc-classic
description: Brushless modules that number their parameters as the TMCC160 does
axis:
  0: {name: target position, role: target-position, signed: true}
  1: {name: actual position, role: actual-position, signed: true}
  2: {name: target velocity, role: target-velocity, signed: true}
  3: {name: actual velocity, role: actual-velocity, signed: true}
  4: {name: max velocity, role: max-velocity}
  7: target reached velocity
  9: motor halted velocity
  10: {name: target reached distance, role: position-tolerance}
  13: ramp velocity
  31: {name: reinit bldc regulation, role: action}
  133: pid regulation loop delay
  134: current regulation loop delay
  146: enable ramp
  150: {name: actual torque, role: actual-torque}
  151: {name: supply voltage, role: supply-voltage}
  152: {name: driver temperature, role: temperature}
  155: {name: target torque, role: target-torque}
  156:
    name: status flags
    role: status-flags
    bits:
      0: overcurrent
      1: undervoltage
      2: overvoltage
      3: overtemperature
      4: motor halted
      5: hall error
      6: driver error
      7: init error
      8: stop mode
      9: velocity mode
      10: position mode
      11: torque mode
      14: position end
      15: module initialized
      17: iit exceeded
    faults: [0, 1, 2, 3, 5, 6, 7, 17]
    bit_roles: {0: overcurrent, 1: undervoltage, 2: overvoltage, 3: heat, 5: sensor-fault, 14: position-reached, 16: overload, 17: overload}
  159: {name: commutation mode, role: commutation-type, value_roles: {8: open-loop}}
  161: clear on null
  163: clear once
  165: {name: encoder offset, role: calibration}
  172: torque p
  173: torque i
  177: open loop current
  190: debug value 0
  191: debug value 1
  192: debug value 2
  193: debug value 3
  194: debug value 4
  195: debug value 5
  196: debug value 6
  197: debug value 7
  198: debug value 8
  199: debug value 9
  200: current pid error
  201: current pid error sum
  211: {name: actual encoder angle, role: measurement}
  212: {name: actual controlled angle, role: measurement}
  226: position pid error
  228: velocity pid error
  229: velocity pid error sum
  230: position p
  234: velocity p
  235: velocity i
  241: init velocity
  244: init sine delay
  249: encoder init mode
  250: encoder steps
  251: encoder direction
  253: {name: motor poles, role: motor-type}
