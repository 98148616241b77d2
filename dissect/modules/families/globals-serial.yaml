version: 1
family: globals-serial
description: Serial settings
global:
  0:
    65: serial baud rate
    66: {name: serial address, role: serial-address}
    75: telegram pause time
    76: serial host address
