# The Myo armband, in its own counts: a ring of 8 EMG channels, and motion sensors.
version: 1
name: myo
streams:
  - {modality: emg, rate: 200, channels: 8, layout: ring, bits: 8}
  - {modality: orientation, rate: 50, channels: [w, x, y, z], bits: 16, scale: 0.00006103515625}
  - {modality: accel, rate: 50, channels: [x, y, z], unit: g, bits: 16, scale: 0.00048828125}
  - {modality: gyro, rate: 50, channels: [x, y, z], unit: deg/s, bits: 16, scale: 0.0625}
