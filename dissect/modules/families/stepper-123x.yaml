version: 1
family: stepper-123x
description: The TMCM-1230 and TMCM-1231
extends: [stepper-s-ramp]
axis:
  4: {name: max velocity, role: max-velocity}
  6: {name: max current, role: run-current}
  12: {name: right limit switch enable polarity, role: right-stop-enable}
  13: {name: left limit switch enable polarity, role: left-stop-enable}
  33: {name: swap limit switches, role: swap-switches}
  34: limit switch soft stop
  35: bow scaler
  140: {name: microstep resolution, role: microsteps}
  164: disable fast decay comparator
  185: chopper synchronization
  186: pwm threshold speed
  187: pwm grad
  188: pwm amplitude
  189: pwm scale
  190: pwm mode
  191: pwm frequency
  192: pwm autoscale
  195: {name: reference switch speed, role: homing-speed}
  196: reference switch distance
  197: {name: last reference switch position, role: last-reference}
  198: latched actual position
  199: latched encoder position
  201: encoder mode
  202: {name: motor full step resolution, role: full-steps}
  204: freewheeling mode
  207: {name: extended error flags, role: stop-reason}
  208: {name: driver error flags, role: driver-flags}
  214: power down delay
  253: step direction gear ratio
  254: step direction mode
