version: 1
family: globals-supervision
description: Heartbeats and secondary addresses
global:
  0:
    68: {name: serial heartbeat, role: serial-heartbeat}
    82: {name: can heartbeat, role: can-heartbeat}
    83: {name: can secondary address, role: can-secondary-id}
    87: {name: serial secondary address, role: serial-secondary-address}
