version: 2
frequency: 50
phases: 3
supply:
  voltage: 400 V
  transformer: { rating: 1600 kVA, impedanceVoltage: 6%, xOverR: 7, eddyLoss: 14% }
load:
  power: { active: 820 kW, powerFactor: 0.79 }
  converters:
    - { kind: six-pulse, power: 70 kW, choke: 3% }
    - { kind: six-pulse, power: 60 kW, choke: 5% }
existing:
  - { name: cubicle, stages: [2 x 50 kvar], detuning: 14%, ratedVoltage: 525 V }
scenarios:
  - { name: sunday, load: 20%, power: { active: -140 kW, reactive: 110 kvar } }
goal: { powerFactor: 0.95, limits: ieee519, demandCurrent: after }
