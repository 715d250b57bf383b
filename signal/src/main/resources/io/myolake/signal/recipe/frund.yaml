# Fründ 2019: EMG, force and vibration from the sensor matrix, for control that answers within 100 ms.
# The filters are each modality's defaults. The choice of features is Myolake's.
version: 1
window: 100ms
step: 50ms
modalities:
  emg: {features: [rms]}
  fmg: {features: [mean, rms]}
  mmg: {features: [rms, mnf]}
