package io.myolake.signal.contraction;

import io.myolake.signal.Doubles;
import io.myolake.signal.Signal;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;

/** Each EMG channel's power over the last few hops, and the level to which it returns at rest. */
final class PowerEnvelope {
  static final double HOP_SECONDS = 0.025;

  /** How many hops the power is taken over. */
  static final int HOPS = 4;

  /** A resting level is first known after this many hops. */
  private static final int LEARNING_HOPS = 8;

  /** The shares by which a resting level follows the power in each hop, down and up. */
  private static final double FALLING = 0.05;

  private static final double RISING = 0.01;

  /** On a ring, one channel in this many may be loud alone: a muscle reaches its neighbours too. */
  private static final int RING_OUTLIERS = 8;

  final double[] powers;
  private final double[][] latest;
  private final double[] resting;
  private final double[] learned;
  private final double[] ratios;
  private final int rank;
  private long count;

  PowerEnvelope(Signal signal) {
    int channels = signal.channels();
    powers = new double[channels];
    latest = new double[HOPS][];
    Arrays.setAll(latest, hop -> Doubles.filled(channels, Double.NaN));
    resting = new double[channels];
    learned = new double[channels];
    ratios = new double[channels];
    rank = signal.ring() ? channels / RING_OUTLIERS : 0;
  }

  /**
   * Takes the next hop, and gives the activity: RMS as a multiple of the resting RMS, in the most
   * active channel that counts. NaN if no channel can tell.
   */
  double next(double[] hop, BitSet unusable) {
    System.arraycopy(hop, 0, latest[(int) (count++ % HOPS)], 0, hop.length);
    int known = 0;
    for (int channel = 0; channel < hop.length; channel++) {
      double sum = 0;
      for (double[] earlier : latest) {
        sum += earlier[channel];
      }
      powers[channel] = unusable.get(channel) || sum == 0 ? Double.NaN : sum / HOPS;
      if (!Double.isNaN(powers[channel]) && learned[channel] >= LEARNING_HOPS) {
        ratios[known++] = powers[channel] / resting[channel];
      }
    }
    if (known == 0) {
      return Double.NaN;
    }
    Arrays.sort(ratios, 0, known);
    return Math.sqrt(ratios[Math.max(0, known - 1 - rank)]);
  }

  /** Lets the resting levels follow the last hop. In a contraction they can only fall. */
  void follow(boolean contracted) {
    for (int channel = 0; channel < powers.length; channel++) {
      double power = powers[channel];
      if (Double.isNaN(power)) {
        continue;
      }
      if (learned[channel] < LEARNING_HOPS) {
        resting[channel] += (power - resting[channel]) / ++learned[channel];
      } else if (power < resting[channel] || !contracted) {
        // In logarithms, so that a start in a contraction is forgotten as fast as a small error.
        resting[channel] *=
            Math.pow(power / resting[channel], power < resting[channel] ? FALLING : RISING);
      }
    }
  }

  /** Learns the resting levels anew. */
  void forget() {
    Arrays.fill(learned, 0);
  }

  void write(DataOutput out) throws IOException {
    out.writeLong(count);
    Doubles.write(out, latest);
    Doubles.write(out, resting, learned);
  }

  void read(DataInput in) throws IOException {
    count = in.readLong();
    Doubles.read(in, latest);
    Doubles.read(in, resting, learned);
  }
}
