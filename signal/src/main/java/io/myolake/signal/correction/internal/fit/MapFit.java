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
   */
  public record Pull(double map, double gain) {}

  public static final Pull CALIBRATED = new Pull(0.3, 0);
  public static final Pull LABEL_FREE = new Pull(0.5, 0);

  /** For a few gestures without labels, which may have been mistaken for others. */
  public static final Pull WARY = new Pull(10, 0.5);

  private MapFit() {}

  /** The shifts are those of turned and smoothed vectors, plus {@code centring}. */
  public static FeatureTransform of(
      GestureTemplates templates,
      RingRotation turn,
      double[] centring,
      GestureShifts shifts,
      Pull pull) {
    int[] seen =
        IntStream.range(0, templates.count()).filter(k -> shifts.trust(k) > 1e-9).toArray();
    double[][] sources = shifts.moved(templates);
    double[] trust =
        Arrays.stream(seen).mapToDouble(k -> shifts.trust(k) / templates.count()).toArray();
    if (seen.length == 0) {
      double[] ones = new double[templates.space.channels];
      Arrays.fill(ones, 1);
      return new FeatureTransform(
          turn, templates.smoothing, centring, new double[0][], new double[0][], ones);
    }
    double total = Arrays.stream(trust).sum();
    double[] centre = new double[templates.space.size()];
    double[] gain = new double[centre.length];
    for (int r = 0; r < seen.length; r++) {
      VectorMath.add(centre, trust[r] / total, sources[seen[r]]);
      VectorMath.add(gain, -trust[r] / (total + pull.gain), shifts.means[seen[r]]);
    }
    WhitenedAxes metric = templates.mapMetric;
    double[][] directions = new double[seen.length][];
    double[][] wanted = new double[seen.length][];
    for (int r = 0; r < seen.length; r++) {
      directions[r] = metric.whiten(VectorMath.minus(sources[seen[r]], centre));
      wanted[r] = VectorMath.plus(gain, 1, shifts.means[seen[r]]);
      VectorMath.scale(wanted[r], -1);
    }
    // The dual form has a row for each gesture, and not for each value of a vector.
    double[][] kernel = new double[seen.length][];
    double[][] weights = new double[seen.length][metric.axes.length];
    for (int r = 0; r < seen.length; r++) {
      kernel[r] = VectorMath.times(directions, directions[r]);
      kernel[r][r] += pull.map / trust[r];
      for (int axis = 0; axis < metric.axes.length; axis++) {
        VectorMath.add(weights[r], directions[r][axis], metric.axes[axis]);
      }
    }
    double[][] loadings = WhitenedAxes.solve(kernel, wanted);
    double[] offset = VectorMath.plus(gain, 1, centring);
    double[] origin = VectorMath.minus(centre, centring);
    for (int r = 0; r < seen.length; r++) {
      VectorMath.add(offset, -VectorMath.dot(weights[r], origin), loadings[r]);
    }
    double[] gains = Arrays.stream(gain, 0, templates.space.channels).map(Math::exp).toArray();
    return new FeatureTransform(turn, templates.smoothing, offset, weights, loadings, gains);
  }
}
