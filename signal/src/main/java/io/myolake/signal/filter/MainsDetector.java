package io.myolake.signal.filter;

import io.myolake.signal.Doubles;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.OptionalInt;

/**
 * Tells 50 Hz hum from 60 Hz hum.
 *
 * <p>For each half second and channel it measures the power at eight frequencies (Goertzel, Hann
 * window). Without hum, each holds an eighth of their sum. A cumulative sum gathers the share of 50
 * Hz, and of 60 Hz, above one half, and decides when either reaches {@link #SURE}. Shares, not
 * powers, are summed, so that a contraction does not outweigh the rest between contractions.
 */
final class MainsDetector {
  private static final int[] PROBES = {50, 60, 35, 40, 45, 55, 65, 70};
  private static final int CANDIDATES = 2;

  /** Two segments of nearly pure hum. Noise gets there once in about 10^10 segments. */
  private static final double SURE = 0.8;

  /** After the first ten seconds, one segment in ten is enough, and costs less. */
  private static final int EAGER_SEGMENTS = 20;

  private static final int LAZY_PERIOD = 10;

  private final int length;
  private final double[] taper;
  private final double[] coefficients = new double[PROBES.length];

  /** The segment's first sample by channel. Taking it off keeps a large offset from leaking. */
  private final double[] origin;

  /** Two Goertzel delays for each probe, by channel. */
  private final double[][] delays;

  private final double[][] evidence;

  /** The latest segment whose first sample was heard. */
  private long listening;

  /** Samples of the current segment that have been heard; fewer than its length after a gap. */
  private int heard;

  MainsDetector(double rate, int channels) {
    length = (int) Math.round(rate / 2);
    taper = new double[length];
    for (int i = 0; i < length; i++) {
      taper[i] = 1 - StrictMath.cos(2 * Math.PI * i / length);
    }
    for (int p = 0; p < PROBES.length; p++) {
      coefficients[p] = 2 * StrictMath.cos(2 * Math.PI * PROBES[p] / rate);
    }
    origin = new double[channels];
    delays = new double[channels][2 * PROBES.length];
    evidence = new double[channels][CANDIDATES];
  }

  static boolean worksAt(double rate) {
    return PROBES[PROBES.length - 1] < rate / 2;
  }

  long untilSegmentEnd(long sample) {
    return length - sample % length;
  }

  /** Takes samples that lie within one segment, and gives the frequency once it is sure. */
  OptionalInt listen(double[][] values, int from, int to, long firstSample) {
    long segment = firstSample / length;
    int phase = (int) (firstSample % length);
    if (phase == 0) {
      heard = 0;
      listening = segment;
      for (int channel = 0; channel < values.length; channel++) {
        origin[channel] = values[channel][from];
        Arrays.fill(delays[channel], 0);
      }
    }
    if (segment != listening
        || phase != heard
        || (segment >= EAGER_SEGMENTS && segment % LAZY_PERIOD != 0)) {
      return OptionalInt.empty();
    }
    for (int channel = 0; channel < values.length; channel++) {
      double[] x = values[channel];
      double[] z = delays[channel];
      for (int i = from; i < to; i++) {
        double value = (x[i] - origin[channel]) * taper[phase + i - from];
        for (int p = 0; p < PROBES.length; p++) {
          double next = value + coefficients[p] * z[2 * p] - z[2 * p + 1];
          z[2 * p + 1] = z[2 * p];
          z[2 * p] = next;
        }
      }
    }
    heard += to - from;
    return heard == length ? decide() : OptionalInt.empty();
  }

  private OptionalInt decide() {
    double best = SURE;
    OptionalInt found = OptionalInt.empty();
    for (int channel = 0; channel < delays.length; channel++) {
      double total = 0;
      for (int p = 0; p < PROBES.length; p++) {
        total += power(channel, p);
      }
      // A flat channel, or one with a missing sample, says nothing.
      for (int p = 0; p < CANDIDATES && total > 0 && Double.isFinite(total); p++) {
        evidence[channel][p] = Math.max(0, evidence[channel][p] + power(channel, p) / total - 0.5);
        if (evidence[channel][p] > best) {
          best = evidence[channel][p];
          found = OptionalInt.of(PROBES[p]);
        }
      }
    }
    return found;
  }

  private double power(int channel, int probe) {
    double last = delays[channel][2 * probe];
    double before = delays[channel][2 * probe + 1];
    return last * last + before * before - coefficients[probe] * last * before;
  }

  void write(DataOutput out) throws IOException {
    out.writeLong(listening);
    out.writeInt(heard);
    Doubles.write(out, origin);
    Doubles.write(out, delays);
    Doubles.write(out, evidence);
  }

  void read(DataInput in) throws IOException {
    listening = in.readLong();
    heard = in.readInt();
    Doubles.read(in, origin);
    Doubles.read(in, delays);
    Doubles.read(in, evidence);
  }
}
