# yaml-language-server: $schema=../docs/scenario.schema.json
# Between srsenb and srsue; see docs/zeromq.md.
version: 1
name: srsRAN, both ways
model: EPA5
rate: 11.52e6
downlink:
  device: zmq:rx_port=tcp://127.0.0.1:2000,tx_port=tcp://127.0.0.1:2100
uplink:
  device: zmq:rx_port=tcp://127.0.0.1:2101,tx_port=tcp://127.0.0.1:2001
