package io.myolake.signal.internal.noise;

import io.myolake.signal.Doubles;
import io.myolake.signal.Stored;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/**
 * Finds a heartbeat in one channel's raw samples: spikes of about 80 ms that stand out, are of one
 * sign and size, and keep a rhythm of 35 to 200 a minute. It works on sums of 10 ms.
 */
final class Pulse {
  static final double BIN_SECONDS = 0.01;

  /** In bins. */
  private static final int SHORTEST = 30;

  private static final int LONGEST = 170;
  private static final int SPIKE = 12;
  private static final int MEMORY = 200;

  /** How many times the mean size a spike must have. */
  private static final double STANDS_OUT = 3;

  /** By this share, a beat's size and interval may differ from the last. */
  private static final double ALIKE = 0.3;

  private static final int BEATS = 5;

  /** The latest bins, oldest first. The last is still open. */
  private final double[] bins = new double[8];

  private long count;
  private double usual;

  /** The spike that may still grow, and the last beat: their heights and bins. */
  private double spike;

  private long spikeAt;
  private double beat;
  private long beatAt;
  private long interval;
  private long beats;

  /** Adds samples to the open bin. */
  void add(double[] x, int from, int to) {
    double sum = bins[bins.length - 1];
    for (int i = from; i < to; i++) {
      sum += x[i];
    }
    bins[bins.length - 1] = sum;
  }

  /** Ends the open bin, which has had so many samples. */
  void closeBin(int samples) {
    // Each pair spans a cycle of 50 Hz.
    double height =
        (2 * (bins[3] + bins[4]) - (bins[0] + bins[1]) - (bins[6] + bins[7])) / (4 * samples);
    System.arraycopy(bins, 1, bins, 0, bins.length - 1);
    bins[bins.length - 1] = 0;
    if (!(Math.abs(height) < 1e12)) {
      restart();
      return;
    }
    if (++count < bins.length) {
      return;
    }
    usual += (Math.abs(height) - usual) / (double) Math.min(MEMORY, count - bins.length + 1);
    if (Math.abs(height) > Math.max(STANDS_OUT * usual, Math.abs(spike))) {
      spike = height;
      spikeAt = count;
    } else if (spike != 0 && count - spikeAt > SPIKE) {
      judge();
      spike = 0;
    }
    if (count - beatAt > (beats > 1 ? 2.5 * (double) interval : LONGEST + SPIKE + 1)) {
      beats = 0;
    }
  }

  private void judge() {
    long since = spikeAt - beatAt;
    // A T wave or the EMG gives smaller spikes between the beats.
    if (beats > 0 && Math.abs(spike) < (1 - ALIKE) * Math.abs(beat)) {
      return;
    }
    boolean alike =
        beats > 0 && Math.abs(spike / beat - 1) < ALIKE / (1 - ALIKE) && since >= SHORTEST;
    // Once the rhythm is known, it outlasts an early or a missed beat.
    beats =
        !alike
            ? 1
            : beats == 1
                    || beats >= BEATS
                    || Math.abs((double) since / (double) interval - 1) < ALIKE
                ? beats + 1
                : 2;
    interval = Math.min(LONGEST, since);
    beat = spike;
    beatAt = spikeAt;
  }

  /** The height of a beat, or 0 without a rhythm. */
  double height() {
    return beats >= BEATS ? Math.abs(beat) : 0;
  }

  void restart() {
    Arrays.fill(bins, 0);
    count = 0;
    usual = 0;
    spike = 0;
    beats = 0;
  }

  void write(DataOutput out) throws IOException {
    Doubles.write(out, bins, new double[] {usual, spike, beat});
    Stored.writeLongs(out, count, spikeAt, beatAt, interval, beats);
  }

  void read(DataInput in) throws IOException {
    Doubles.read(in, bins);
    usual = in.readDouble();
    spike = in.readDouble();
    beat = in.readDouble();
    count = in.readLong();
    spikeAt = in.readLong();
    beatAt = in.readLong();
    interval = in.readLong();
    beats = in.readLong();
  }
}
