version: 1
family: globals-timers
description: The periods of the timer interrupts
global:
  3:
    0: timer 0
    1: timer 1
    2: timer 2
