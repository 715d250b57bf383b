package io.myolake.signal.correction.internal.fit;

import io.myolake.signal.correction.internal.gesture.ActivityPattern;
import io.myolake.signal.correction.internal.gesture.FeatureSpace;
import io.myolake.signal.correction.internal.gesture.GestureTemplates;
import io.myolake.signal.correction.internal.gesture.VectorMath;
import io.myolake.signal.correction.internal.gesture.WhitenedAxes;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/**
 * Matches patterns to gestures while it finds the one offset, or gain for each channel, under which
 * they fit best. All vectors are in the axes of one {@link WhitenedAxes}.
 */
public final class GestureMatcher {
  private static final int ROUNDS = 3;
  private static final int ABREAST = 3;

  /** The weight beyond which a pattern says little more, so that rest does not outvote all else. */
  private static final double SATURATION = 0.4;

  /** How many times a pattern counts if its label names a gesture. */
  static final double LABELLED = 3;

  private final WhitenedAxes metric;
  private final double[][][] gestures;
  private final boolean[][] admitted;
  private final double[] weights;
  private final double weight;

  /** An offset, and how badly the patterns fit under it. */
  public static final class Result {
    public final double[] offset;

    /** Each pattern's squared distance from its gesture. */
    public final double[] distances;

    /** Their weighted mean. */
    public final double misfit;

    /** The offset's squared length, against what is expected of one. */
    final double strain;

    private Result(double[] offset, double[] distances, double misfit, double strain) {
      this.offset = offset;
      this.distances = distances;
      this.misfit = misfit;
      this.strain = strain;
    }

    /** Twice the negative logarithm of the likelihood, if so many patterns were independent. */
    public double cost(double independent) {
      return independent * misfit + strain;
    }
  }

  /**
   * Each pattern must be admitted to some gesture.
   *
   * @param expected for a place, where its gestures are expected
   */
  public GestureMatcher(
      GestureTemplates templates,
      WhitenedAxes metric,
      List<ActivityPattern> patterns,
      IntFunction<double[][]> expected) {
    this.metric = metric;
    gestures = new double[patterns.size()][][];
    admitted = new boolean[patterns.size()][templates.count()];
    weights = new double[patterns.size()];
    Map<Integer, double[][]> byPlace = new HashMap<>();
    for (int i = 0; i < weights.length; i++) {
      ActivityPattern pattern = patterns.get(i);
      gestures[i] =
          byPlace.computeIfAbsent(pattern.place, place -> metric.whiten(expected.apply(place)));
      for (int k = 0; k < templates.count(); k++) {
        admitted[i][k] = templates.admits(k, pattern.label);
      }
      weights[i] =
          pattern.weight
              / (pattern.weight + SATURATION)
              * (templates.knows(pattern.label) ? LABELLED : 1);
    }
    weight = VectorMath.sum(weights);
  }

  /** Alternates between matching each point to its nearest gesture and moving the offset. */
  Result fit(double[][] points, double[] start) {
    int size = start.length;
    int count = admitted[0].length;
    double[] offset = start;
    int[] nearest = new int[points.length];
    double[] distances = new double[points.length];
    match(points, offset, nearest, distances);
    boolean changed = true;
    for (int round = 0; changed && round < ROUNDS; round++) {
      double[] totals = new double[count];
      for (int i = 0; i < points.length; i++) {
        totals[nearest[i]] += weights[i];
      }
      // Each gesture counts about once, however often it was made.
      offset = new double[size];
      double evidence = 0;
      for (int i = 0; i < points.length; i++) {
        double share = weights[i] / (totals[nearest[i]] + 1);
        double[] gesture = gestures[i][nearest[i]];
        double[] point = points[i];
        for (int axis = 0; axis < size; axis++) {
          offset[axis] = offset[axis] + share * gesture[axis] - share * point[axis];
        }
        evidence += share;
      }
      for (int axis = 0; axis < size; axis++) {
        offset[axis] /= evidence + 1 / metric.gainVariance[axis];
      }
      changed = match(points, offset, nearest, distances);
    }
    double strain = 0;
    for (int axis = 0; axis < size; axis++) {
      strain += offset[axis] * offset[axis] / metric.gainVariance[axis];
    }
    return new Result(offset, distances, VectorMath.dot(weights, distances) / weight, strain);
  }

  /** Whether some point's gesture has changed. */
  private boolean match(double[][] points, double[] offset, int[] nearest, double[] distances) {
    boolean changed = false;
    double[] all = new double[admitted[0].length + ABREAST];
    for (int i = 0; i < points.length; i++) {
      measure(points[i], offset, gestures[i], all);
      int before = nearest[i];
      distances[i] = Double.POSITIVE_INFINITY;
      for (int k = 0; k < gestures[i].length; k++) {
        if (admitted[i][k] && all[k] < distances[i]) {
          distances[i] = all[k];
          nearest[i] = k;
        }
      }
      changed |= nearest[i] != before;
    }
    return changed;
  }

  /**
   * A moved point's squared distance from each gesture. Three share a pass, and the last fills the
   * places that are left over.
   */
  private static void measure(
      double[] point, double[] offset, double[][] gestures, double[] distances) {
    for (int k = 0; k < gestures.length; k += ABREAST) {
      double[] a = gestures[k];
      double[] b = gestures[Math.min(gestures.length - 1, k + 1)];
      double[] c = gestures[Math.min(gestures.length - 1, k + 2)];
      double fromA = 0;
      double fromB = 0;
      double fromC = 0;
      for (int axis = 0; axis < point.length; axis++) {
        double moved = point[axis] + offset[axis];
        fromA += (moved - a[axis]) * (moved - a[axis]);
        fromB += (moved - b[axis]) * (moved - b[axis]);
        fromC += (moved - c[axis]) * (moved - c[axis]);
      }
      distances[k] = fromA;
      distances[k + 1] = fromB;
      distances[k + 2] = fromC;
    }
  }

  /**
   * The offsets from which to start: none, and where the session as a whole is much louder or
   * quieter than the reference, the one that makes them equally loud.
   */
  public static List<double[]> starts(
      GestureTemplates templates, WhitenedAxes metric, List<ActivityPattern> patterns) {
    FeatureSpace space = templates.space;
    DoubleSummaryStatistics own =
        patterns.stream().mapToDouble(pattern -> space.level(pattern.mean)).summaryStatistics();
    DoubleSummaryStatistics reference =
        Arrays.stream(templates.means).mapToDouble(space::level).summaryStatistics();
    double louder = (reference.getMin() + reference.getMax() - own.getMin() - own.getMax()) / 2;
    double[] none = new double[metric.axes.length];
    if (Math.abs(louder) < 0.3) {
      return List.of(none);
    }
    double[] gain = new double[none.length];
    Arrays.setAll(gain, i -> space.isLogarithmAt(i) ? louder : 0);
    return List.of(none, metric.whiten(gain));
  }

  /** The best fit from some starts. */
  public Result best(double[][] points, List<double[]> starts, double independent) {
    Result best = fit(points, starts.get(0));
    for (int i = 1; i < starts.size(); i++) {
      Result other = fit(points, starts.get(i));
      best = Double.compare(other.cost(independent), best.cost(independent)) < 0 ? other : best;
    }
    return best;
  }
}
