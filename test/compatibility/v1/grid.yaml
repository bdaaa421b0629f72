version: 1
frequency: 60
phases: 3
supply:
  voltage: 4.16 kV
  impedance: {shortCircuitPower: [60 MVA, 90 MVA], xOverR: 9}
load:
  power: {active: 2 MW, reactive: 1.8 Mvar}
  harmonicCurrents: {5: 3%, 7: 6@180}
goal: {powerFactor: 0.96, limits: ieee519, demandCurrent: 400 A}
compensator:
  method: detuned
  detuning: 5.67%
  reactorQ: 60
  tolerance: {capacitance: [0, 8%], inductance: 2%}
