version: 1
load:
  recording: scope.csv
  time: 1
  voltage: CH1
  current: CH2
  sampleRate: 1 kHz
  voltageScale: 100
  currentScale: -10
  currentDelay: 100 us
  from: 10 ms
  to: 0.1
  removeDc: true
  trend: true
  maxHarmonic: 9
compensator: {method: full}
