version: 1
title: A pumping station on a real grid, designed to IEEE 519
frequency: 50
phases: 3
supply:
  voltage: 400 V
  harmonics: { 5: 0.6% }
  impedance: { shortCircuitPower: [9 MVA, 12 MVA], xOverR: 7 }
load:
  power: { active: 420 kW, powerFactor: 0.72 }
  harmonicCurrents: { 5: 68 A, 7: 30 A, 11: 12 A, 13: 8 A }
goal: { powerFactor: 0.95, limits: ieee519 }
compensator:
  reactorQ: 40
