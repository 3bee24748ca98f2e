# The SNR at which the built-in receiver's uncoded QPSK reaches a bit error rate of 1 %.
version: 1
name: ETU300 on the built-in receiver
bandwidth: 10
mimo: 1x2
duration: 0.2
conditions: [ETU300]
snr: {from: 4, to: 16, step: 2}
seeds: 8
signal: {modulation: qpsk}
receiver: {figure: ber}
target: 0.01
# An example, with room for this receiver; it is no 3GPP requirement.
limit: 12
tolerance: 0.8
