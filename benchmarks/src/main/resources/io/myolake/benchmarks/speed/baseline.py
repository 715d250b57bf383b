"""The default EMG filters and features as one would write them in NumPy: one core, nothing stored.

Prints samples per second of processor time, the best of five passes over five minutes of a band.
"""

import time

import numpy as np
import scipy.fft
import scipy.signal

RATE, CHANNELS, WINDOW, STEP, PADDED = 1000, 8, 200, 50, 256
NOTCH = np.concatenate(scipy.signal.iirnotch(50, 40, fs=RATE))
SECTIONS = np.array([NOTCH, *scipy.signal.butter(3, (20, 450), btype="band", output="sos", fs=RATE)])
FREQUENCIES = scipy.fft.rfftfreq(PADDED, 1 / RATE)[:-1].astype("f4")


def cut(values: np.ndarray, lost: int = 0) -> np.ndarray:
    """A view of the windows, of values from which differences have taken some."""
    return np.lib.stride_tricks.sliding_window_view(values, WINDOW - lost, axis=-1)[..., ::STEP, :]


def measure(raw: np.ndarray) -> dict[str, np.ndarray]:
    x = scipy.signal.sosfilt(SECTIONS, raw).astype(np.float32)
    steps = x[:, 1:] - x[:, :-1]
    bins = scipy.fft.rfft(cut(x), n=PADDED)[..., :-1]
    power = np.square(bins.real) + np.square(bins.imag)
    below = np.cumsum(power, axis=-1)
    total = below[..., -1]
    return {
        "mav": cut(abs(x)).mean(-1),
        "rms": cut(np.square(x)).mean(-1) ** 0.5,
        "wl": cut(abs(steps), 1).sum(-1),
        "zc": cut(x[:, :-1] * x[:, 1:] < 0, 1).sum(-1),
        "ssc": cut(steps[:, :-1] * steps[:, 1:] <= 0, 2).sum(-1),
        "mnf": np.matmul(power, FREQUENCIES) / total,
        "mdf": FREQUENCIES[np.argmax(below > 0.5 * total[..., None], axis=-1)],
    }


def speed(pieces: np.ndarray) -> float:
    began = time.process_time()
    for piece in pieces:
        measure(piece)
    return pieces.size / (time.process_time() - began)


signal = 100 * np.random.default_rng(1).standard_normal((30, CHANNELS, 10 * RATE))
print(max(speed(signal) for _ in range(5)))
