# yaml-language-server: $schema=../docs/scenario.schema.json
version: 1
name: A line of sight and two echoes
model: line-of-sight.csv
doppler: 30Hz
bandwidth: 5
duration: 5s
