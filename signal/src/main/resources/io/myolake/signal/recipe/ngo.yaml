# Ngo 2022: EMG with impedance from the same electrodes. A contraction counts if both show it.
# The device's profile has the calibration and the settling time. The filters and features are Myolake's choice.
version: 1
contractions: {detection: fused}
modalities:
  emg: {features: [rms, mdf]}
  eim:
    filters:
      - low-pass: {cutoff: 10, order: 2}
    features: [mean, change]
