# A band with a ring of 8 EMG channels at 1 kHz, motion sensors and a barometer, with values in their units.
version: 1
name: band
streams:
  - {modality: emg, rate: 1000, channels: 8, layout: ring, unit: mV, range: [-10, 10]}
  - {modality: accel, rate: 100, channels: [x, y, z], unit: g}
  - {modality: gyro, rate: 100, channels: [x, y, z], unit: deg/s}
  - {modality: pressure, rate: 25, channels: 1, unit: Pa}
