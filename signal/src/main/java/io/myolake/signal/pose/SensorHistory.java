package io.myolake.signal.pose;

import io.myolake.signal.Stored;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The recent values of a sensor, low-passed, to be looked up by time. Times are in microseconds.
 */
final class SensorHistory {
  /** How long a value of motion holds. */
  static final long STALE = 1_000_000;

  private final long stale;

  private final double timeConstant;
  private final NavigableMap<Long, double[]> points = new TreeMap<>();

  /**
   * A value that is older than {@code stale} says nothing, and the filter starts afresh after it.
   */
  SensorHistory(double seconds, long stale) {
    this.stale = stale;
    timeConstant = seconds * 1e6;
  }

  /** Takes a sample, which it keeps. One that is no later than the last is passed over. */
  void add(long time, double[] value) {
    Map.Entry<Long, double[]> last = points.lastEntry();
    if (last != null && time <= last.getKey()) {
      return;
    }
    if (last != null && time - last.getKey() <= stale) {
      double kept = timeConstant / (timeConstant + (double) (time - last.getKey()));
      for (int i = 0; i < value.length; i++) {
        value[i] += kept * (last.getValue()[i] - value[i]);
      }
    }
    points.put(time, value);
  }

  /** The value from the samples up to a time; null if there is no recent one. */
  double @Nullable [] at(long time) {
    Map.Entry<Long, double[]> point = points.floorEntry(time);
    return point == null || time - point.getKey() > stale ? null : point.getValue();
  }

  /** Keeps what is needed from a time on, but no more than a span before the last sample. */
  void forgetBefore(long time, long span) {
    if (!points.isEmpty()) {
      Long needed = points.floorKey(Math.max(time, points.lastKey() - span));
      if (needed != null) {
        points.headMap(needed).clear();
      }
    }
  }

  void write(DataOutput out) throws IOException {
    Stored.writeSeries(out, points);
  }

  void read(DataInput in) throws IOException {
    Stored.readSeries(in, points);
  }
}
