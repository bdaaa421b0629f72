version: 1
frequency: 50
supply: {voltage: 230, harmonics: {5: 2%}}
load:
  current: {1: 10@-30, 3: 20%@170, 5: 0.5@-40}
  maxHarmonic: 25
  minHarmonic: 1%
  load: linear
compensator: {method: active, components: [iliovici, generated]}
