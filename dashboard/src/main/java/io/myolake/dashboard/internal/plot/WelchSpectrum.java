package io.myolake.dashboard.internal.plot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * Power spectral density by Welch's method, with Hann windows. A segment with a gap is left out.
 */
final class WelchSpectrum {
  private final int size;
  private final double rate;
  private final int every;
  private final DoubleFFT_1D fft;
  private final double[] window;
  private final double[][] segment;
  private final double[][] sums;
  private final int[] counts;
  private int filled;
  private long segments;

  /** Of each {@code every} successive segments of {@code size} samples, it takes the first. */
  WelchSpectrum(int channels, int size, double rate, int every) {
    this.size = size;
    this.rate = rate;
    this.every = every;
    fft = new DoubleFFT_1D(size);
    window =
        IntStream.range(0, size).mapToDouble(i -> 1 - Math.cos(2 * Math.PI * i / size)).toArray();
    segment = new double[channels][size];
    sums = new double[channels][size / 2];
    counts = new int[channels];
  }

  /** The next samples do not follow the last. */
  void restart() {
    filled = 0;
  }

  /** Takes samples of the channels from {@code first} on. */
  void add(double[][] values, int first, int from, int to) {
    for (int at = from; at < to; ) {
      int count = Math.min(to - at, size - filled);
      for (int channel = 0; channel < segment.length; channel++) {
        System.arraycopy(values[first + channel], at, segment[channel], filled, count);
      }
      at += count;
      filled = (filled + count) % size;
      if (filled == 0 && segments++ % every == 0) {
        IntStream.range(0, segment.length).forEach(this::transform);
      }
    }
  }

  private void transform(int channel) {
    double[] x = segment[channel];
    double mean = Arrays.stream(x).sum() / size;
    if (!Double.isNaN(mean)) {
      Arrays.setAll(x, i -> (x[i] - mean) * window[i]);
      fft.realForward(x);
      // The first pair holds 0 Hz and half the rate, which are not shown.
      for (int k = 1; k < size / 2; k++) {
        sums[channel][k] += x[2 * k] * x[2 * k] + x[2 * k + 1] * x[2 * k + 1];
      }
      counts[channel]++;
    }
  }

  /**
   * For each channel, in units squared a Hz, at each multiple of the rate over the size from the
   * first on.
   */
  List<float[]> density() {
    double scale = 2 / (rate * Arrays.stream(window).map(w -> w * w).sum());
    List<float[]> channels = new ArrayList<>();
    for (int channel = 0; channel < sums.length; channel++) {
      float[] density = new float[size / 2 - 1];
      for (int k = 0; k < density.length; k++) {
        density[k] = (float) (scale * sums[channel][k + 1] / counts[channel]);
      }
      channels.add(density);
    }
    return channels;
  }
}
