version: 1
model: TMCM-0930
description: only its global parameters are known
sources:
  - analogdevicesinc/tmcl_ros@cda479f863 (MIT)
extends: [globals-serial, globals-can, globals-program, globals-supervision, globals-storage, user-variables]
version_strings: ["0930"]
module_numbers: [930]
global:
  0:
    78: i o mask
    131: last tmcl error
