version: 1
model: TMCM-1378
description: stepper
sources:
  - analogdevicesinc/tmcl_ros@cda479f863 (MIT)
  - analogdevicesinc/PyTrinamic@16bde95783 (MIT)
extends:
  [stepper-1370, globals-can, globals-program, globals-timers, user-variables, globals-eeprom, triggers-1-motor,
   facts-stepper, facts-s-ramp, facts-globals, facts-ports]
version_strings: ["1378"]
module_numbers: [1378]
motors: 1
axis:
  185: chopper synchronization
  186: pwm threshold speed
  187: pwm grad
  188: pwm amplitude
  189: pwm scale
  190: pwm mode
  191: pwm frequency
  192: pwm autoscale
  197: {name: last reference switch position, role: last-reference}
  214: power down delay
global:
  0:
    72: io mode
    75: telegram pause time
    76: serial host address
    80: {name: shutdown pin function, role: option}
    82: {name: can heartbeat, role: can-heartbeat}
    83: {name: can secondary address, role: can-secondary-id}
    90: reverse shaft direction
    131: last tmcl error
    255: suppress reply
