version: 1
model: TMCM-1633
description: BLDC
sources:
  - analogdevicesinc/tmcl_ros@cda479f863 (MIT)
  - analogdevicesinc/PyTrinamic@16bde95783 (MIT)
extends: [bldc-1633, globals-serial, globals-can, globals-program, user-variables, facts-bldc, facts-globals]
version_strings: ["1633"]
module_numbers: [1633]
motors: 1
axis:
  40: {name: adc phase a, role: measurement}
  41: {name: adc phase b, role: measurement}
  42: {name: adc phase c, role: measurement}
  43: {name: adc offset phase a, role: calibration}
  44: {name: adc offset phase b, role: calibration}
  45: {name: adc offset phase c, role: calibration}
  46: {name: current phase a, role: measurement}
  47: {name: current phase b, role: measurement}
  48: {name: current phase c, role: measurement}
  156:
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
      12: emergencystop
      13: freerunning
      14: position end
      15: module initialized
      17: iit exceeded
  159: {values: {6: foc hall, 7: foc encoder, 8: foc controlled}}
  178: enable tacho signal
  210: {name: actual hall angle, role: measurement}
  252: hall interpolation
  254: hall sensor polarity
global:
  0:
    78: module specific behavior
