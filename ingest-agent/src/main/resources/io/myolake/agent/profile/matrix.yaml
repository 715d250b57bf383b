# Fründ's sensor matrix: 32 modules, each with 1 EMG channel, 42 force cells and 1 MMG axis.
# The rates of the last three streams, the counts being unsigned, and the creep are assumptions: check them on your own.
version: 1
name: matrix
streams:
  - modality: emg
    rate: 2000
    channels: 32
    modules: 32
    layout: ring
    unit: counts
    bits: 12
    signed: false
  - modality: fmg
    rate: 20
    channels: 1344                  # module after module
    modules: 32
    layout: ring
    unit: counts
    bits: 12
    signed: false
    creep: 0.03                     # of the load, for each tenfold of time
  - modality: mmg
    rate: 400
    channels: 32
    modules: 32
    layout: ring
    unit: g
    bits: 14
    scale: 0.000244140625           # ±2 g
    temperature-coefficient: 0.01   # of the amplitude, for each °C; an assumption too
  - {modality: orientation, rate: 50, channels: [w, x, y, z]}
  - {modality: pressure, rate: 25, channels: 1, unit: Pa}
  - {modality: temperature, rate: 1, channels: 1, unit: °C}
