version: 1
family: globals-can
description: CAN settings
global:
  0:
    69: can bit rate
    70: can send id
    71: {name: can receive id, role: can-id}
