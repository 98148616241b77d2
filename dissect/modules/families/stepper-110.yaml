version: 1
family: stepper-110
description: The modules of the generic TMCL reference, which set currents in mA
extends: [stepper-oldest]
axis:
  6-7: {signed: false, unit: mA, range: [0, 1500]}
  136: acceleration threshold
  137: {name: acceleration divisor, worked_out_by: [5]}
  139: interrupt flags
  142: snapshot position
  143: max current at rest
  144: max current at low acceleration
  145: max current at high acceleration
  146: {name: acceleration factor, worked_out_by: [5]}
  147: ref switch disable flag
  148: limit switch disable flag
  151: position latch flag
  152: interrupt mask
