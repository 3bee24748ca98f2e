# yaml-language-server: $schema=../docs/scenario.schema.json
version: 1
name: On to the motorway, and through a tunnel
model: EVA
speed: 3km/h
freq: 2.68GHz
bandwidth: 5
snr: 25dB
duration: 20s
timeline:
  - {at: 1s, speed: 120km/h, ramp: 8s}
  - {at: 10s, attenuation: 20dB, ramp: 1s}
  - {at: 12s, outage: 500ms}
  - {at: 14s, attenuation: 0dB, ramp: 1s}
  - {at: 16s, model: ETU, snr: 15dB}
