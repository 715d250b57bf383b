package io.myolake.signal.gait;

import io.myolake.signal.Doubles;
import io.myolake.signal.Stored;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/**
 * The last seconds of some channels, thinned to points, with the time of each. A short gap is
 * bridged by a line, whose points say that they are not measured.
 */
final class RecentSamples {
  /** Points a second. */
  final double rate;

  private final int thinning;
  private final int longestGap;
  private final double[][] values;
  private final double[] times;

  /** At each point, the length of the gap that it lies in, in seconds. */
  private final double[] gaps;

  /**
   * The point that is being averaged: the sums of its channels, then of its times, then the count.
   */
  private final double[] open;

  private long openPoint;
  private long first;
  private long end;

  /** The next point to be scanned. */
  private long cursor;

  /**
   * In points: how many are scanned at a time, and how many from the first of them on must be
   * there.
   */
  record Pace(int step, int ahead) {}

  /**
   * Takes the points in steps, each as soon as it can see far enough past it, or nothing more
   * follows.
   */
  interface Reader {
    Pace pace();

    /** Takes the points from one up to another. */
    void scan(long from, long to);

    /** A gap of some seconds begins at a point. */
    default void bridged(long point, double seconds) {}

    /** All points have been scanned, and are about to be forgotten. */
    void broken();
  }

  RecentSamples(
      double sampleRate, double highestRate, int channels, double seconds, double longestGap) {
    thinning = (int) Math.ceil(sampleRate / highestRate);
    rate = sampleRate / thinning;
    this.longestGap = points(longestGap);
    values = new double[channels][points(seconds) + 2];
    times = new double[values[0].length];
    gaps = new double[times.length];
    open = new double[channels + 2];
  }

  int points(double seconds) {
    return (int) Math.round(seconds * rate);
  }

  /** The earliest point that it holds. */
  long first() {
    return Math.max(first, end - times.length);
  }

  long end() {
    return end;
  }

  double at(int channel, long point) {
    return values[channel][slot(point)];
  }

  double[] values(int channel, long from, int count) {
    double[] run = new double[count];
    Arrays.setAll(run, i -> at(channel, from + i));
    return run;
  }

  double gapAt(long point) {
    return gaps[slot(point)];
  }

  /** A point that it holds, with a fraction. */
  Moment moment(double point) {
    long whole = Math.max(first(), Math.min(end - 1, Math.round(point)));
    return new Moment(
        point * thinning + (thinning - 1) / 2.0,
        (long) times[slot(whole)] + Math.round((point - (double) whole) * 1e6 / rate));
  }

  private int slot(long point) {
    return (int) (point % times.length);
  }

  void add(long sample, long micros, double[] instant, Reader reader) {
    if (sample / thinning != openPoint) {
      close(reader);
      openPoint = sample / thinning;
    }
    for (int channel = 0; channel < instant.length; channel++) {
      open[channel] += instant[channel];
    }
    if (open[instant.length + 1]++ == 0) {
      open[instant.length] =
          (double) micros
              + Math.rint(
                  ((thinning - 1) / 2.0 - (double) (sample % thinning)) / thinning * 1e6 / rate);
    }
  }

  void finish(Reader reader) {
    close(reader);
    restart(end, reader);
  }

  private void restart(long point, Reader reader) {
    if (end > first) {
      while (cursor < end) {
        scan(reader);
      }
      reader.broken();
    }
    first = point;
    end = point;
    cursor = point;
  }

  private void scan(Reader reader) {
    long from = cursor;
    cursor = Math.min(end, from + reader.pace().step);
    reader.scan(from, cursor);
  }

  private void close(Reader reader) {
    int channels = values.length;
    if (open[channels + 1] == 0) {
      return;
    }
    // A clock that has been set anew is a break too, however few samples are missing.
    if (end == first
        || openPoint - end > longestGap
        || Math.abs(
                (open[channels] - times[slot(end - 1)]) / 1e6
                    - (double) (openPoint - end + 1) / rate)
            > 0.25) {
      restart(openPoint, reader);
    }
    long missing = end;
    double gap = (double) (openPoint - missing) / rate;
    while (end <= openPoint) {
      double share = 1.0 / (double) (openPoint - end + 1);
      for (int channel = 0; channel < channels; channel++) {
        values[channel][slot(end)] =
            toward(values[channel], open[channel] / open[channels + 1], share);
      }
      times[slot(end)] = Math.rint(toward(times, open[channels], share));
      gaps[slot(end)] = end == openPoint ? 0 : gap;
      end++;
      if (gap > 0 && end == missing + 1) {
        reader.bridged(missing, gap);
      }
      if (end - cursor >= reader.pace().ahead) {
        scan(reader);
      }
    }
    Arrays.fill(open, 0);
  }

  private double toward(double[] row, double goal, double share) {
    return share == 1 ? goal : row[slot(end - 1)] + share * (goal - row[slot(end - 1)]);
  }

  void write(DataOutput out) throws IOException {
    Stored.writeLongs(out, openPoint, first, end, cursor);
    Doubles.write(out, values);
    Doubles.write(out, times, gaps, open);
  }

  void read(DataInput in) throws IOException {
    openPoint = in.readLong();
    first = in.readLong();
    end = in.readLong();
    cursor = in.readLong();
    Doubles.read(in, values);
    Doubles.read(in, times, gaps, open);
  }
}
