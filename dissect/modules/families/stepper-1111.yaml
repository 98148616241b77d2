version: 1
family: stepper-1111
description: The TMCM-1111 and its kin
extends: [stepper-closed-loop]
axis:
  12: right limit
  13: left limit
  33: swap stop switches
  34: enable soft stop
  35: bow scaling factor
  50: torque mode
  110: cl maximum gamma
  117: cl correction velocity i clipping
  118: cl correction velocity dv clock
  119: cl correction velocity dv clipping
  129: closed loop mode
  133: closed loop init flag
  134: positioning window
  136: enc mean wait
  137: enc mean filter
  138: enc mean int
  140: microstep resolution
  150: encoder input sample rate
  151: encoder input filter length
  164: disable fast decay comparator
  195: ref switch speed
  196: right limit switch position
  197: last reference position
  201: encoder mode
  202: motor full step resolution
  207: error flags
  208: status flags
  214: power down delay
