# Ngo's node: EMG and impedance from the same electrodes.
version: 1
name: emg-impedance
header: [impedance, emg, timestamp]   # its lines of text have no header
streams:
  - modality: emg
    rate: 1000
    channels: 1
  - modality: eim
    rate: 140
    channels: 1
    columns: [impedance]
    unit: ohm
    excitation: 50000                 # Hz; set yours, or give the table an excitation column
    settling: 500ms
    # If the node does not send ohms, give what it reads on two resistors:
    # calibration:
    #   - {excitation: 50000, readings: [412, 3890], ohms: [20, 200]}
