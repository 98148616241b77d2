version: 1
model: TMCM-0010-OPC
description: brake chopper
sources:
  - analogdevicesinc/PyTrinamic@1c33afa7a6 (MIT)
axis:
  0: {name: supply voltage, role: supply-voltage}
  1: enable
  2: voltage limit
  3: hysteresis
  4: lower voltage limit
  5: active
  200: main loops per second
  201: usb loops per second
