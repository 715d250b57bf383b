package io.myolake.signal.correction.internal.fit;

import io.myolake.signal.correction.internal.gesture.FeatureTransform;
import io.myolake.signal.correction.internal.gesture.GestureShifts;
import io.myolake.signal.correction.internal.gesture.GestureTemplates;
import io.myolake.signal.correction.internal.gesture.RingRotation;
import io.myolake.signal.correction.internal.gesture.VectorMath;
import io.myolake.signal.correction.internal.gesture.WhitenedAxes;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Fits the gain and the map that take each gesture from where it is to its template: a ridge
 * regression on the gestures' means, pulled toward the identity.
 *
 * <p>Nothing pulls a window toward its gesture's mean. Directions in which the means do not differ
 * are left alone, so effort and fatigue stay in the features.
 */
public final class MapFit {
  /**
   * How hard the map is pulled toward the identity, and the gain toward 1. All gestures, well seen,
   * weigh 1.
   *
   * @param bend the cost of moving windows by one standard deviation, for {@link Sharpening};
   *     infinite for none
   */
  public record Pull(double map, double gain, double bend) {}

  public static final Pull CALIBRATED = new Pull(0.3, 0, 0.0075);
  public static final Pull LABEL_FREE = new Pull(0.5, 0, 0.06);

  /** For a few gestures without labels, which may have been mistaken for others. */
  public static final Pull WARY = new Pull(10, 0.5, Double.POSITIVE_INFINITY);

  private MapFit() {}

  /**
   * The shifts are those of turned and smoothed vectors, plus {@code centring}.
   *
   * @param expected what was known of them before the session, apart from its gains
   */
  public static FeatureTransform of(
      GestureTemplates templates,
      RingRotation turn,
      double[] centring,
      GestureShifts shifts,
      GestureShifts expected,
      Pull pull) {
    int count = templates.count();
    double[][] moves = believed(shifts, expected, pull);
    double[] centre = new double[templates.space.size()];
    double[] gain = new double[centre.length];
    for (int k = 0; k < count; k++) {
      VectorMath.add(centre, 1.0 / count, VectorMath.plus(templates.means[k], 1, moves[k]));
      VectorMath.add(gain, -1.0 / count, moves[k]);
    }
    WhitenedAxes metric = templates.mapMetric;
    double[][] directions = new double[count][];
    double[][] wanted = new double[count][];
    for (int k = 0; k < count; k++) {
      directions[k] =
          metric.whiten(VectorMath.minus(VectorMath.plus(templates.means[k], 1, moves[k]), centre));
      wanted[k] = VectorMath.plus(gain, 1, moves[k]);
      VectorMath.scale(wanted[k], -1);
    }
    // The dual form has a row for each gesture, and not for each value of a vector.
    double[][] kernel = new double[count][];
    double[][] weights = new double[count][];
    for (int k = 0; k < count; k++) {
      kernel[k] = VectorMath.times(directions, directions[k]);
      kernel[k][k] += pull.map * count;
      weights[k] = metric.gradient(directions[k]);
    }
    double[][] loadings = WhitenedAxes.solve(kernel, wanted);
    double[] offset = VectorMath.plus(gain, 1, centring);
    double[] origin = VectorMath.minus(centre, centring);
    for (int k = 0; k < count; k++) {
      VectorMath.add(offset, -VectorMath.dot(weights[k], origin), loadings[k]);
    }
    double[] gains = Arrays.stream(gain, 0, templates.space.channels).map(Math::exp).toArray();
    return new FeatureTransform(turn, templates.smoothing, offset, weights, loadings, gains);
  }

  /**
   * Each gesture's shift, as far as it is trusted; for the rest, what was expected plus what all
   * share. A map passes through nearly any few points, so a low weight alone would not hold it
   * back.
   */
  private static double[][] believed(GestureShifts shifts, GestureShifts expected, Pull pull) {
    int count = shifts.means.length;
    double total = IntStream.range(0, count).mapToDouble(shifts::trust).sum() + pull.gain * count;
    double[] shared = new double[shifts.means[0].length];
    for (int k = 0; k < count && total > 0; k++) {
      VectorMath.add(
          shared, shifts.trust(k) / total, VectorMath.minus(shifts.means[k], expected.means[k]));
    }
    double[][] moves = new double[count][];
    for (int k = 0; k < count; k++) {
      double[] presumed = VectorMath.plus(expected.means[k], 1, shared);
      moves[k] =
          VectorMath.plus(presumed, shifts.trust(k), VectorMath.minus(shifts.means[k], presumed));
    }
    return moves;
  }
}
