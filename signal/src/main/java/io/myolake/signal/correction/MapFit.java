package io.myolake.signal.correction;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Fits the gain and the map that take each gesture from where it is to its template: a ridge
 * regression on the gestures' means, pulled toward the identity.
 *
 * <p>Nothing pulls a window toward its gesture's mean. Directions in which the means do not differ
 * are left alone, so effort and fatigue stay in the features.
 */
final class MapFit {
  /**
   * How hard the map is pulled toward the identity, and the gain toward 1. All gestures, well seen,
   * weigh 1.
   */
  record Pull(double map, double gain) {}

  static final Pull CALIBRATED = new Pull(0.3, 0);
  static final Pull LABEL_FREE = new Pull(0.5, 0);

  /** For a few gestures without labels, which may have been mistaken for others. */
  static final Pull WARY = new Pull(10, 0.5);

  private MapFit() {}

  /** The shifts are those of turned and smoothed vectors, plus {@code centring}. */
  static Transform of(Templates templates, Turn turn, double[] centring, Shifts shifts, Pull pull) {
    int[] seen =
        IntStream.range(0, templates.count()).filter(k -> shifts.trust(k) > 1e-9).toArray();
    double[][] sources = shifts.moved(templates);
    double[] trust =
        Arrays.stream(seen).mapToDouble(k -> shifts.trust(k) / templates.count()).toArray();
    if (seen.length == 0) {
      double[] ones = new double[templates.space.channels];
      Arrays.fill(ones, 1);
      return new Transform(
          turn, templates.smoothing, centring, new double[0][], new double[0][], ones);
    }
    double total = Arrays.stream(trust).sum();
    double[] centre = new double[templates.space.size()];
    double[] gain = new double[centre.length];
    for (int r = 0; r < seen.length; r++) {
      Vectors.add(centre, trust[r] / total, sources[seen[r]]);
      Vectors.add(gain, -trust[r] / (total + pull.gain), shifts.means[seen[r]]);
    }
    Metric metric = templates.mapMetric;
    double[][] directions = new double[seen.length][];
    double[][] wanted = new double[seen.length][];
    for (int r = 0; r < seen.length; r++) {
      directions[r] = metric.whiten(Vectors.minus(sources[seen[r]], centre));
      wanted[r] = Vectors.plus(gain, 1, shifts.means[seen[r]]);
      Vectors.scale(wanted[r], -1);
    }
    // The dual form has a row for each gesture, and not for each value of a vector.
    double[][] kernel = new double[seen.length][];
    double[][] weights = new double[seen.length][metric.axes.length];
    for (int r = 0; r < seen.length; r++) {
      kernel[r] = Vectors.times(directions, directions[r]);
      kernel[r][r] += pull.map / trust[r];
      for (int axis = 0; axis < metric.axes.length; axis++) {
        Vectors.add(weights[r], directions[r][axis], metric.axes[axis]);
      }
    }
    double[][] loadings = Metric.solve(kernel, wanted);
    double[] offset = Vectors.plus(gain, 1, centring);
    double[] origin = Vectors.minus(centre, centring);
    for (int r = 0; r < seen.length; r++) {
      Vectors.add(offset, -Vectors.dot(weights[r], origin), loadings[r]);
    }
    double[] gains = Arrays.stream(gain, 0, templates.space.channels).map(Math::exp).toArray();
    return new Transform(turn, templates.smoothing, offset, weights, loadings, gains);
  }
}
