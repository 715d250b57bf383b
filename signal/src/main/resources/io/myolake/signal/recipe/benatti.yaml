# Benatti 2015: the EMG envelope at 25 Hz, as input to a support vector machine.
# Each window is one sample of the envelope, in the column mav. The 100 ms of the offset's average are Myolake's choice.
version: 1
contractions: {detection: emg}
modalities:
  emg:
    window: 40ms
    step: 40ms
    filters:
      - notch: {q: 60}
      - remove-offset: {length: 100ms}
      - rectify
      - smooth: {time-constant: 99.5ms}   # y = 0.99 y + 0.01 x at 1 kHz
      - decimate: {rate: 25, anti-alias: false}
    features: [mav]
