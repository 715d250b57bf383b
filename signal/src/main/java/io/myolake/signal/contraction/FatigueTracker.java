package io.myolake.signal.contraction;

import static java.util.Objects.requireNonNull;

import io.myolake.signal.Doubles;
import io.myolake.signal.Signal;
import io.myolake.signal.feature.Feature;
import io.myolake.signal.feature.FeatureSet;
import io.myolake.signal.feature.FeatureSpec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Measures the median frequency of a contraction in adjoining half-seconds. */
final class FatigueTracker {
  private static final int HOPS = 20;
  private static final int MOST_VALUES = 1 << 22;

  private final double rate;
  private final int length;
  private final double[][] segment;
  private final FeatureSet features;

  private FatigueTracker(Signal signal, int length) {
    this.length = length;
    rate = signal.rate();
    segment = new double[signal.channels()][length];
    features =
        new FeatureSet(
            List.of(FeatureSpec.of(Feature.VAR), FeatureSpec.of(Feature.MDF)),
            length,
            rate,
            signal.channels(),
            null);
  }

  /** Null for an envelope, which has no spectrum, and for a stream that is too fast and wide. */
  static @Nullable FatigueTracker of(Signal signal, int hop) {
    return signal.oscillates() && HOPS * hop <= MOST_VALUES / signal.channels()
        ? new FatigueTracker(signal, HOPS * hop)
        : null;
  }

  /** Takes samples of one hop of a burst. The one at {@code from} has the number {@code sample}. */
  void take(double[][] values, int from, int to, long sample, Burst burst) {
    for (int channel = 0; channel < values.length; channel++) {
      System.arraycopy(
          values[channel],
          from,
          segment[channel],
          (int) ((sample - burst.onset) % length),
          to - from);
    }
  }

  /** Keeps a segment that has lost samples from being measured. */
  void spoil() {
    Arrays.stream(segment).forEach(channel -> Arrays.fill(channel, Double.NaN));
  }

  /**
   * Adds a point to a burst's trend if a hop completes a segment: the mean over the channels, by
   * their power. The first segment is left out, since the muscle is still taking up the load.
   */
  void measure(long endSample, Burst burst, BitSet unusable) {
    long elapsed = endSample - burst.onset;
    if (elapsed % length != 0 || elapsed == length) {
      return;
    }
    for (double[] x : segment) {
      double mean = Doubles.mean(x, 0, length);
      for (int i = 0; i < x.length; i++) {
        x[i] -= mean;
      }
    }
    Map<Feature, float[]> values = features.measure(segment, unusable, new BitSet());
    float[] powers = requireNonNull(values.get(Feature.VAR));
    float[] medians = requireNonNull(values.get(Feature.MDF));
    double sum = 0;
    double total = 0;
    for (int channel = 0; channel < powers.length; channel++) {
      if (!Float.isNaN(powers[channel] + medians[channel])) {
        sum += (double) powers[channel] * medians[channel];
        total += powers[channel];
      }
    }
    if (total > 0) {
      burst.trend.add(((double) elapsed - length / 2.0) / rate, sum / total);
    }
  }

  void write(DataOutput out) throws IOException {
    Doubles.write(out, segment);
  }

  void read(DataInput in) throws IOException {
    Doubles.read(in, segment);
  }
}
