version: 1
family: stepper-123x
description: The TMCM-1230 and TMCM-1231
extends: [stepper-s-ramp]
axis:
  4: max velocity
  6: max current
  12: right limit switch enable polarity
  13: left limit switch enable polarity
  33: swap limit switches
  34: limit switch soft stop
  35: bow scaler
  140: microstep resolution
  164: disable fast decay comparator
  185: chopper synchronization
  186: pwm threshold speed
  187: pwm grad
  188: pwm amplitude
  189: pwm scale
  190: pwm mode
  191: pwm frequency
  192: pwm autoscale
  195: reference switch speed
  196: reference switch distance
  197: last reference switch position
  198: latched actual position
  199: latched encoder position
  201: encoder mode
  202: motor full step resolution
  204: freewheeling mode
  207: extended error flags
  208: driver error flags
  214: power down delay
  253: step direction gear ratio
  254: step direction mode
