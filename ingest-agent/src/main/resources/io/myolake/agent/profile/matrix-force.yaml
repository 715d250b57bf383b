# Fründ's sensor matrix with 32 force modules, each of 71 cells.
# The rates of the last three streams, the counts being unsigned, and the creep are assumptions: check them on your own.
version: 1
name: matrix-force
streams:
  - {modality: fmg, rate: 20, channels: 2272, modules: 32, layout: ring, unit: counts, bits: 12, signed: false, creep: 0.03}
  - {modality: orientation, rate: 50, channels: [w, x, y, z]}
  - {modality: pressure, rate: 25, channels: 1, unit: Pa}
  - {modality: temperature, rate: 1, channels: 1, unit: °C}
