package io.myolake.signal.gait;

import io.myolake.signal.Doubles;
import java.util.Arrays;
import java.util.stream.LongStream;

/**
 * Half a second of a foot's force, with the seconds before and after it. Indexes count from the
 * earliest of those.
 */
final class ForceSegment {
  static final double SECONDS = 0.5;

  /** How far it sees back, and ahead. Its levels are taken from as far back as ahead. */
  static final double BEHIND = 4;

  static final double AHEAD = 2;

  private static final double SMOOTHING = 0.01;
  private static final double OUTLIERS = 0.02;

  /**
   * A smaller range, as a multiple of the noise or as a share of the force itself, is no walking.
   */
  private static final double LEAST_OVER_NOISE = 6;

  private static final double LEAST_DEPTH = 0.15;

  /** A valley whose floor is this share of the range above the lowest is shallow. */
  private static final double SHALLOW = 0.15;

  /** With fewer steps than this between floor and load, and as few units, the force is coarse. */
  private static final int COARSE = 8;

  /** The smoothed force. */
  final double[] force;

  /** The half second itself. */
  final int from;

  final int to;

  final double low;
  final double range;

  private final RecentSamples trace;
  private final long origin;
  private final double noise;

  ForceSegment(RecentSamples trace, long firstPoint, long endPoint) {
    this.trace = trace;
    origin = Math.max(trace.first(), firstPoint - trace.points(BEHIND));
    from = (int) (firstPoint - origin);
    to = (int) (endPoint - origin);
    double[] raw = trace.values(0, origin, (int) (trace.end() - origin));
    force = smoothed(raw, trace.points(SMOOTHING));

    int near = Math.max(0, from - trace.points(AHEAD));
    int step = Math.max(1, trace.points(2 * SMOOTHING));
    double[] levels = new double[(raw.length - near + step - 1) / step];
    double[] bends = new double[levels.length];
    for (int k = 0; k < levels.length; k++) {
      int i = near + k * step;
      levels[k] = force[i];
      bends[k] =
          i < 2 || trace.gapAt(origin + i - 1) > 0
              ? Double.NaN
              : Math.abs(raw[i] - 2 * raw[i - 1] + raw[i - 2]);
    }
    low = Doubles.quantile(levels, OUTLIERS);
    range = Doubles.quantile(levels, 1 - OUTLIERS) - low;
    // For white noise, the median second difference is 1.65 standard deviations.
    noise = Doubles.quantile(bends, 0.5) / 1.65;
  }

  /** A median of three against spikes, then a centred mean. */
  private static double[] smoothed(double[] raw, int half) {
    double[] median = raw.clone();
    for (int i = 1; i < raw.length - 1; i++) {
      median[i] =
          Math.max(
              Math.min(raw[i - 1], raw[i + 1]), Math.min(Math.max(raw[i - 1], raw[i + 1]), raw[i]));
    }
    return Doubles.centredMeans(median, half);
  }

  int points(double seconds) {
    return trace.points(seconds);
  }

  long point(int index) {
    return origin + index;
  }

  /** Negative for a point that it no longer sees. */
  int index(long point) {
    return (int) Math.max(-1, point - origin);
  }

  /** Whether the force changes enough for a foot to be lifted. */
  boolean isLively() {
    return range > LEAST_OVER_NOISE * noise
        && range > LEAST_DEPTH * Math.max(Math.abs(low), Math.abs(low + range));
  }

  /** About how many points the smoothing moves a corner. */
  double spread() {
    return 0.6 * points(SMOOTHING);
  }

  /** Whether a line bridges lost samples between two points. */
  boolean hasGap(int first, int last) {
    return LongStream.rangeClosed(point(first), point(last))
        .anyMatch(point -> trace.gapAt(point) > 0);
  }

  /** From a point to the next. */
  double slope(int index) {
    return force[index + 1] - force[index];
  }

  /** The swing between two places, which have fractions. */
  Swing swing(double toeOff, double strike) {
    int first = (int) Math.round(toeOff);
    int last = (int) Math.round(strike);
    double floor = Doubles.quantile(Arrays.copyOfRange(force, first, last + 1), 0.3);
    while (first > 0 && force[first] < floor + 0.3 * range) {
      first--;
    }
    while (last < force.length - 1 && force[last] < floor + 0.3 * range) {
      last++;
    }
    long flat =
        Arrays.stream(force, first, last + 1)
            .filter(value -> Math.abs(value - floor) < 0.1 * range)
            .count();
    return new Swing(
        moment(toeOff),
        moment(strike),
        floor,
        range,
        (double) flat / Math.max(1, last - first - 1),
        Math.max(blur(toeOff), blur(strike)),
        blur(strike),
        floor > low + SHALLOW * range,
        range < COARSE && isCoarse());
  }

  private boolean isCoarse() {
    return LongStream.range(origin, origin + force.length)
            .filter(point -> trace.gapAt(point) == 0)
            .mapToDouble(point -> trace.at(0, point))
            .distinct()
            .limit(COARSE)
            .count()
        < COARSE;
  }

  /** The gap that hides an event: one beside it, across which the force changes. */
  private int[] hiding(double index) {
    int reach = Math.max(1, points(SMOOTHING));
    int middle = (int) Math.round(index);
    for (int i = Math.max(1, middle - reach);
        i <= Math.min(force.length - 2, middle + reach);
        i++) {
      int before = i;
      int after = i;
      while (before > 0 && trace.gapAt(origin + before) > 0) {
        before--;
      }
      while (after < force.length - 1 && trace.gapAt(origin + after) > 0) {
        after++;
      }
      double start = trace.at(0, origin + before);
      double end = trace.at(0, origin + after);
      if (Math.abs(end - start) > 0.1 * range && Math.min(start, end) < low + 0.15 * range) {
        return new int[] {before, after};
      }
    }
    return new int[0];
  }

  private double blur(double index) {
    int[] gap = hiding(index);
    return gap.length == 0 ? 0 : (gap[1] - gap[0] - 1) / trace.rate;
  }

  /** An event in a gap is put in the gap's middle. */
  private Moment moment(double index) {
    int[] gap = hiding(index);
    return trace.moment((double) origin + (gap.length == 0 ? index : (gap[0] + gap[1]) / 2.0));
  }
}
