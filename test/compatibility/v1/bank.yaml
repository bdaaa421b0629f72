version: 1
frequency: 50
phases: 3
supply:
  voltage: 400
  impedance: {resistance: 3 mΩ, reactance: 0.02}
load:
  power: {apparent: 300 kVA, powerFactor: 0.7 lagging}
goal: {limits: en50160}
compensator:
  branches:
    - {reactivePower: 100 kvar, ratedVoltage: 440 V, detuning: 7%}
    - {capacitance: 600 uF, inductance: 0.8 mH, resistance: 5 mΩ}
