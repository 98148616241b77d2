version: 1
family: globals-program
description: The state of a stored program
global:
  0:
    77: auto start mode
    128: {name: application status, role: program-status}
    130: program counter
    132: {name: tick timer, role: tick-timer}
