package io.myolake.signal.gait;

import io.myolake.signal.Doubles;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/**
 * Sums the sensors under one foot, and notes when each last changed. One that lacks a sample keeps
 * its last value.
 */
final class FootForceSum {
  private final List<Integer> channels;
  private final double[] values;

  /** Each sensor's value when it last changed clearly, and the time of that in microseconds. */
  private final double[] anchors;

  private final double[] changed;

  /** What counts as a clear change. */
  private double least;

  FootForceSum(List<Integer> channels) {
    this.channels = channels;
    values = new double[channels.size()];
    anchors = new double[channels.size()];
    changed = Doubles.filled(channels.size(), Double.NEGATIVE_INFINITY);
  }

  /** NaN if none has a sample. */
  double sum(long micros, double[] instant) {
    double sum = 0;
    boolean any = false;
    for (int i = 0; i < values.length; i++) {
      double value = instant[channels.get(i)];
      if (Math.abs(value) < Float.MAX_VALUE) {
        any = true;
        values[i] = value;
        if (Math.abs(value - anchors[i]) > least) {
          anchors[i] = value;
          changed[i] = (double) micros;
        }
      }
      sum += values[i];
    }
    return any ? sum : Double.NaN;
  }

  /**
   * Takes the range of the sum in walking. A fiftieth of a sensor's even share of it is a clear
   * change.
   */
  void scale(double range) {
    least = range / values.length / 50;
  }

  boolean hasOneUnchangedSince(Moment start) {
    return Arrays.stream(changed).anyMatch(time -> time < (double) start.micros());
  }

  void write(DataOutput out) throws IOException {
    Doubles.write(out, values, anchors, changed);
    out.writeDouble(least);
  }

  void read(DataInput in) throws IOException {
    Doubles.read(in, values, anchors, changed);
    least = in.readDouble();
  }
}
