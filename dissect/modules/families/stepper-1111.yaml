version: 1
family: stepper-1111
description: The TMCM-1111 and its kin
extends: [stepper-closed-loop]
axis:
  12: {name: right limit, role: right-stop-enable}
  13: {name: left limit, role: left-stop-enable}
  33: {name: swap stop switches, role: swap-switches}
  34: enable soft stop
  35: bow scaling factor
  50: {name: torque mode, role: target-torque}
  110: cl maximum gamma
  117: cl correction velocity i clipping
  118: cl correction velocity dv clock
  119: cl correction velocity dv clipping
  129: {name: closed loop mode, role: closed-loop}
  133: {name: closed loop init flag, role: closed-loop-ready}
  134: {name: positioning window, role: position-tolerance}
  136: enc mean wait
  137: enc mean filter
  138: enc mean int
  140: {name: microstep resolution, role: microsteps}
  150: encoder input sample rate
  151: encoder input filter length
  164: disable fast decay comparator
  195: {name: ref switch speed, role: homing-speed}
  196: right limit switch position
  197: {name: last reference position, role: last-reference}
  201: encoder mode
  202: {name: motor full step resolution, role: full-steps}
  207: {name: error flags, role: stop-reason}
  208: {name: status flags, role: driver-flags}
  214: power down delay
