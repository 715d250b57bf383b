package io.myolake.signal.internal.tremor;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Welch's density of a window of 4 s, as the ParaDigMa toolbox has it. Each bin is worked out at
 * its own frequency, so the rate need not be whole.
 */
final class TremorSpectrum {
  private static final double BIN_HZ = 0.25;
  private static final double HIGHEST_HZ = 25;
  private static final double SEGMENT_SECONDS = 3;
  private static final double OVERLAP = 0.8;

  private final double[] density;

  /**
   * Summed over the channels. A value that is NaN adds nothing, and the others count for as much
   * more.
   */
  TremorSpectrum(double[][] channels, double rate) {
    density = new double[(int) (Math.min(HIGHEST_HZ, rate / 2) / BIN_HZ) + 1];
    double[] factors =
        IntStream.range(0, density.length)
            .mapToDouble(bin -> 2 * StrictMath.cos(2 * Math.PI * bin * BIN_HZ / rate))
            .toArray();
    int length = (int) Math.round(SEGMENT_SECONDS * rate);
    int step = length - (int) Math.round(OVERLAP * length);
    double[] hann =
        IntStream.range(0, length)
            .mapToDouble(i -> 0.5 - 0.5 * StrictMath.cos(2 * Math.PI * i / (length - 1)))
            .toArray();
    int segments = (channels[0].length - length) / step + 1;
    for (double[] channel : channels) {
      for (int segment = 0; segment < segments; segment++) {
        add(channel, segment * step, hann, factors, 1 / (rate * segments));
      }
    }
    for (int bin = 1; bin < density.length; bin++) {
      density[bin] *= bin * BIN_HZ < rate / 2 ? 2 : 1;
    }
  }

  /** By Goertzel's recurrence, for all bins abreast. */
  private void add(double[] values, int from, double[] hann, double[] factors, double scale) {
    double[] last = new double[density.length];
    double[] before = new double[density.length];
    double weight = 0;
    for (int i = 0; i < hann.length; i++) {
      boolean present = !Double.isNaN(values[from + i]);
      double value = present ? hann[i] * values[from + i] : 0;
      weight += present ? hann[i] * hann[i] : 0;
      for (int bin = 0; bin < last.length; bin++) {
        before[bin] = value + factors[bin] * last[bin] - before[bin];
      }
      double[] next = before;
      before = last;
      last = next;
    }
    for (int bin = 0; bin < last.length; bin++) {
      density[bin] +=
          scale
              / weight
              * Math.max(
                  0,
                  last[bin] * last[bin]
                      + before[bin] * before[bin]
                      - factors[bin] * last[bin] * before[bin]);
    }
  }

  private static int bin(double hertz) {
    return (int) (hertz / BIN_HZ);
  }

  private int highest(double from, double to) {
    return IntStream.rangeClosed(bin(from), Math.min(density.length - 1, bin(to)))
        .reduce((a, b) -> density[b] > density[a] ? b : a)
        .orElseThrow();
  }

  /** NaN if nothing moves. */
  double peakHertz() {
    int peak = highest(1, HIGHEST_HZ);
    return density[peak] > 0 ? peak * BIN_HZ : Double.NaN;
  }

  double lowPower() {
    return BIN_HZ * Arrays.stream(density, bin(0.5), bin(3)).sum();
  }

  double tremorPower() {
    int peak = highest(3, 7);
    return BIN_HZ * Arrays.stream(density, peak - 2, peak + 3).sum();
  }
}
