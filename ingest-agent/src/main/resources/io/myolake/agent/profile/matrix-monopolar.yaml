# Fründ's sensor matrix with 32 modules, each with 8 monopolar EMG channels and 33 force cells.
# The rates of the last three streams, the counts being unsigned, and the creep are assumptions: check them on your own.
version: 1
name: matrix-monopolar
streams:
  - {modality: emg, rate: 2000, channels: 256, modules: 32, layout: ring, unit: counts, bits: 12, signed: false}
  - {modality: fmg, rate: 20, channels: 1056, modules: 32, layout: ring, unit: counts, bits: 12, signed: false, creep: 0.03}
  - {modality: orientation, rate: 50, channels: [w, x, y, z]}
  - {modality: pressure, rate: 25, channels: 1, unit: Pa}
  - {modality: temperature, rate: 1, channels: 1, unit: °C}
