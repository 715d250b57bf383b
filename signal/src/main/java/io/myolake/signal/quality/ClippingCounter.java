package io.myolake.signal.quality;

import io.myolake.signal.Doubles;
import io.myolake.signal.Signal;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** Counts the samples at which a converter or an amplifier has reached its limit. */
final class ClippingCounter {
  /**
   * Where the range is unknown, a signal must span this many steps: a coarse one repeats anyway.
   */
  private static final int LEAST_STEPS = 100;

  private static final int LEAST_SAMPLES = 3;

  private final boolean guesses;
  private final double minimum;
  private final double maximum;

  /** By channel: the extremes so far, and the smallest step between two samples. */
  private final double[] lowest;

  private final double[] highest;
  private final double[] finest;

  ClippingCounter(Signal signal) {
    double low = signal.fact("minimum").orElse(Double.NEGATIVE_INFINITY);
    double high = signal.fact("maximum").orElse(Double.POSITIVE_INFINITY);
    guesses = Double.isInfinite(low) && Double.isInfinite(high) && signal.oscillates();
    // Counts are scaled to the unit, and the limit may be rounded the other way.
    double slack = Double.isFinite(high - low) ? 1e-9 * (high - low) : 0;
    minimum =
        signal.is("fmg", "foot-force", "emg-envelope") ? Double.NEGATIVE_INFINITY : low + slack;
    maximum = high - slack;
    int tracked = guesses ? signal.channels() : 0;
    lowest = Doubles.filled(tracked, Double.POSITIVE_INFINITY);
    highest = Doubles.filled(tracked, Double.NEGATIVE_INFINITY);
    finest = Doubles.filled(tracked, Double.POSITIVE_INFINITY);
  }

  int count(int channel, double[] x, Gauge.Reading bounds) {
    if (!guesses) {
      return bounds.lowest() > minimum && bounds.highest() < maximum
          ? 0
          : beyond(x, minimum, maximum);
    }
    if (bounds.lowest() > lowest[channel]
        && bounds.highest() < highest[channel]
        && bounds.finest() >= finest[channel]) {
      return 0;
    }
    double low = lowest[channel];
    double high = highest[channel];
    double step = finest[channel];
    double before = x[0];
    double repeated = Double.NaN;
    for (int i = 0; i < x.length; i++) {
      double distance = Math.abs(x[i] - before);
      if (distance < step) {
        step = distance > 0 ? distance : step;
        repeated = distance == 0 && i > 0 && (x[i] <= low || x[i] >= high) ? x[i] : repeated;
      }
      if (x[i] < low || x[i] > high) {
        low = Math.min(low, x[i]);
        high = Math.max(high, x[i]);
      }
      before = x[i];
    }
    lowest[channel] = low;
    highest[channel] = high;
    finest[channel] = step;
    if ((repeated != low && repeated != high) || high - low < LEAST_STEPS * step) {
      return 0;
    }
    int count =
        repeated == low
            ? beyond(x, low, Double.POSITIVE_INFINITY)
            : beyond(x, Double.NEGATIVE_INFINITY, high);
    return count >= LEAST_SAMPLES ? beyond(x, low, high) : 0;
  }

  private static int beyond(double[] x, double low, double high) {
    int count = 0;
    for (double value : x) {
      if (value <= low || value >= high) {
        count++;
      }
    }
    return count;
  }

  void write(DataOutput out) throws IOException {
    Doubles.write(out, lowest, highest, finest);
  }

  void read(DataInput in) throws IOException {
    Doubles.read(in, lowest, highest, finest);
  }
}
