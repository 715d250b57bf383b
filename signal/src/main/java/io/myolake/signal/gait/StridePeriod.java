package io.myolake.signal.gait;

import io.myolake.signal.Doubles;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Times the strides of a leg by matching its acceleration with that of one stride later. */
final class StridePeriod {
  /** In seconds. */
  static final double LONGEST = 3;

  private static final double SHORTEST = 0.6;
  private static final double MATCHED = 1.5;

  /** How far past a point it must see. */
  static final double AHEAD = LONGEST + MATCHED + 0.1;

  /**
   * The least correlation of two strides, and the share of the best by which a shorter time wins.
   */
  private static final double ALIKE = 0.5;

  private static final double NEARLY = 0.85;

  private StridePeriod() {}

  /**
   * The points, with a fraction, after which the movement from a point on repeats; NaN if it does
   * not.
   */
  static double period(RecentSamples trace, long point) {
    int length = trace.points(MATCHED);
    int longest = (int) Math.min(trace.points(LONGEST), trace.end() - point - length - 1);
    int shortest = trace.points(SHORTEST);
    if (longest <= shortest) {
      return Double.NaN;
    }
    double[][] axes = new double[3][];
    for (int axis = 0; axis < axes.length; axis++) {
      // Smoothed over 0.1 s, since the jolts of two strides never match to the sample.
      axes[axis] =
          Doubles.centredMeans(trace.values(axis, point, length + longest + 1), trace.points(0.05));
    }
    double[] match = new double[longest + 2];
    Arrays.setAll(match, lag -> correlation(axes, lag, length));
    // A tremor repeats after any multiple of its period, so it also matches at once.
    IntPredicate peak = lag -> match[lag] >= match[lag - 1] && match[lag] > match[lag + 1];
    double best =
        IntStream.rangeClosed(shortest, longest)
            .filter(peak)
            .mapToDouble(lag -> match[lag])
            .max()
            .orElse(0);
    int lag =
        IntStream.rangeClosed(1, longest)
            .filter(peak.and(each -> match[each] >= Math.max(ALIKE, NEARLY * best)))
            .findFirst()
            .orElse(0);
    return lag < shortest
        ? Double.NaN
        : lag + Doubles.vertex(match[lag - 1], match[lag], match[lag + 1]);
  }

  private static double correlation(double[][] axes, int lag, int length) {
    double both = 0;
    double early = 0;
    double late = 0;
    for (double[] x : axes) {
      double earlyMean = Doubles.mean(x, 0, length);
      double lateMean = Doubles.mean(x, lag, lag + length);
      for (int i = 0; i < length; i++) {
        both += (x[i] - earlyMean) * (x[i + lag] - lateMean);
      }
      early += Doubles.variance(x, 0, length, earlyMean);
      late += Doubles.variance(x, lag, lag + length, lateMean);
    }
    return both / length / Math.sqrt(early * late);
  }
}
