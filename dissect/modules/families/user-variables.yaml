version: 1
family: user-variables
description: Bank 2, of which older modules have only the first 56
global:
  2:
    0-255: "user variable {n}"
