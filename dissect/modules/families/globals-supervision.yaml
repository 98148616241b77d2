version: 1
family: globals-supervision
description: Heartbeats and secondary addresses
global:
  0:
    68: serial heartbeat
    82: can heartbeat
    83: can secondary address
    87: serial secondary address
