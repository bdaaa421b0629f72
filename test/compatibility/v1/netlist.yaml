version: 1
title: Every key of a netlist load
omega: 314.159
supply:
  voltage: 230@10
  harmonics: {0: -2, 5: 4%@30, 7: 3 V}
load:
  netlist: parts.lib
  subckt: motor
  port: [p, n]
  params: {r: 12, L1: 40 mH}
compensator:
  method: iliovici
  keep: [R1]
  symbolic: false
  latex: true
  tolerance: 2%
