version: 1
name: Version 1 of a scenario, a hardware profile, a calibration and a delay profile
device: sim:clock=virtual
hardware: hardware.yaml
calibration: calibration.json
model: profile.csv
speed: 30km/h
freq: 2.68GHz
mimo: 2x2
correlation: medium
bandwidth: 1.4
snr: 20dB
duration: 0.1s
timeline:
  - {at: 20ms, doppler: 100, ramp: 10ms}
  - {at: 50ms, outage: 5ms}
