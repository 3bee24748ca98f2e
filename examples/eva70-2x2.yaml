# yaml-language-server: $schema=../docs/scenario.schema.json
version: 1
name: EVA70, 2x2, medium correlation
model: EVA70
mimo: 2x2
correlation: medium
bandwidth: 10
snr: 20dB
duration: 5s
