version: 1
family: stepper-1316
description: The TMCM-1316 and TMCM-3312
extends: [stepper-1111]
axis:
  185: chopper synchronization
  186: pwm threshold speed
  187: pwm grad
  188: pwm amplitude
  189: pwm scale
  190: pwm mode
  191: pwm frequency
  192: pwm autoscale
  204: freewheeling mode
