package io.myolake.signal.correction.internal.fit;

import io.myolake.signal.Doubles;
import io.myolake.signal.correction.internal.gesture.FeatureTransform;
import io.myolake.signal.correction.internal.gesture.GestureTemplates;
import io.myolake.signal.correction.internal.gesture.VectorMath;
import io.myolake.signal.correction.internal.gesture.WhitenedAxes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Bends a map where it would leave a session's gestures on the wrong side of the borders between
 * the reference's. Matching the means alone does that when two gestures differ in another way than
 * they did, as a few envelope channels often do.
 *
 * <p>It minimises the cross-entropy of the nearest-gesture rule, plus the mean squared distance by
 * which windows are moved. So the map stays linear, and stays as it is where no gestures are
 * confused.
 */
public final class Sharpening {

  /** The scatter of windows round their pattern, as a share of that round their gesture. */
  private static final double NOISE = 0.85;

  private static final int STEPS = 30;

  /** Below this cross-entropy there is nothing to gain. */
  private static final double CLEAN = 0.02;

  /**
   * A gesture adds a direction in which windows may move if it lies so many standard deviations off
   * the others'.
   */
  private static final double APART = 0.3;

  private final int gestures;
  private final double stiffness;

  /** For each pattern and gesture, its weight as that gesture. They sum to 1. */
  private final double[][] shares;

  /** The patterns on axes of unit variance, and last a 1 for the offset. */
  private final double[][] points;

  private final double[][] noise;

  /** From a point to each gesture's score, before any bending. */
  private final double[][] scores;

  /** What a step in each direction adds to each gesture's score, and to a vector. */
  private final List<double[]> gains = new ArrayList<>();

  private final List<double[]> directions = new ArrayList<>();
  private final double[] centre;
  private final double[][] whitening;

  private Sharpening(
      GestureTemplates templates,
      FeatureTransform map,
      double[][] means,
      double[][] weights,
      double stiffness) {
    this.stiffness = stiffness;
    gestures = templates.count();
    shares = Doubles.copy(weights);
    double sum = Arrays.stream(shares).mapToDouble(VectorMath::sum).sum();
    Arrays.stream(shares).forEach(own -> VectorMath.scale(own, 1 / sum));
    int size = templates.space.guideSize();
    centre = new double[size];
    for (int i = 0; i < means.length; i++) {
      VectorMath.add(centre, VectorMath.sum(shares[i]), means[i]);
    }
    double[][] total = new double[size][size];
    for (int i = 0; i < size; i++) {
      VectorMath.add(total[i], NOISE, templates.borderMetric.scatter[i]);
    }
    for (int i = 0; i < means.length; i++) {
      VectorMath.addSquare(total, VectorMath.sum(shares[i]), VectorMath.minus(centre, means[i]));
    }
    whitening = WhitenedAxes.inverseRoot(total);
    points = new double[means.length][];
    for (int i = 0; i < means.length; i++) {
      points[i] =
          Arrays.copyOf(
              VectorMath.times(whitening, VectorMath.minus(Arrays.copyOf(means[i], size), centre)),
              size + 1);
      points[i][size] = 1;
    }
    noise = new double[size + 1][size + 1];
    for (int i = 0; i < size; i++) {
      double[] row =
          VectorMath.times(
              whitening, VectorMath.times(templates.borderMetric.scatter, whitening[i]));
      for (int j = 0; j < size; j++) {
        noise[i][j] = NOISE * row[j];
      }
    }
    double[][] targets = templates.borderPoints;
    findDirections(templates, targets);
    double[] mapped =
        templates.borderMetric.whiten(map.map(Arrays.copyOf(centre, map.offset.length)));
    scores = new double[gestures][];
    for (int k = 0; k < gestures; k++) {
      double[] normal = templates.borderMetric.gradient(VectorMath.minus(targets[k], targets[0]));
      double[] slope = normal.clone();
      for (int r = 0; r < map.weights.length; r++) {
        VectorMath.add(slope, VectorMath.dot(normal, map.loadings[r]), map.weights[r]);
      }
      scores[k] =
          Arrays.copyOf(VectorMath.times(whitening, VectorMath.times(total, slope)), size + 1);
      scores[k][size] = -VectorMath.squaredDistance(mapped, targets[k]) / 2;
    }
  }

  /**
   * The map, bent for some patterns, of which there is at least one.
   *
   * @param means those of the patterns, as the map's last step takes them
   * @param shares as {@link GestureMeans#balancedShares} gives them
   */
  public static FeatureTransform of(
      GestureTemplates templates,
      FeatureTransform map,
      double[][] means,
      double[][] shares,
      MapFit.Pull pull) {
    if (Double.isInfinite(pull.bend())) {
      return map;
    }
    Sharpening problem = new Sharpening(templates, map, means, shares, pull.bend());
    double[][] bend = problem.solve();
    if (bend.length == 0) {
      return map;
    }
    int rank = map.weights.length;
    int size = problem.centre.length;
    double[][] weights = Arrays.copyOf(map.weights, rank + bend.length);
    double[][] loadings = Arrays.copyOf(map.loadings, rank + bend.length);
    double[] offset = map.offset.clone();
    for (int r = 0; r < bend.length; r++) {
      weights[rank + r] = VectorMath.combine(problem.whitening, bend[r]);
      loadings[rank + r] = problem.directions.get(r);
      VectorMath.add(
          offset,
          bend[r][size] - VectorMath.dot(weights[rank + r], problem.centre),
          loadings[rank + r]);
    }
    return new FeatureTransform(map.turn, map.smoothing, offset, weights, loadings, map.gains);
  }

  /** An orthonormal basis of the differences between the gestures, by Gram and Schmidt. */
  private void findDirections(GestureTemplates templates, double[][] targets) {
    List<double[]> basis = new ArrayList<>();
    for (int k = 1; k < gestures; k++) {
      double[] axis = VectorMath.minus(targets[k], targets[0]);
      double[] direction = VectorMath.minus(templates.means[k], templates.means[0]);
      for (int r = 0; r < basis.size(); r++) {
        double along = VectorMath.dot(axis, basis.get(r));
        VectorMath.add(axis, -along, basis.get(r));
        VectorMath.add(direction, -along, directions.get(r));
      }
      double length = Math.sqrt(VectorMath.dot(axis, axis));
      if (length > APART) {
        VectorMath.scale(axis, 1 / length);
        VectorMath.scale(direction, 1 / length);
        basis.add(axis);
        directions.add(direction);
        double[] gain = VectorMath.times(targets, axis);
        double first = gain[0];
        Arrays.setAll(gain, j -> gain[j] - first);
        gains.add(gain);
      }
    }
  }

  /**
   * For each direction, how far a point moves in it; nothing if none need move. By gradient descent
   * with the steps of Barzilai and Borwein.
   */
  private double[][] solve() {
    double[][] bend = new double[directions.size()][centre.length + 1];
    double[][] slope = new double[bend.length][centre.length + 1];
    double cost = cost(bend, slope);
    if (cost < CLEAN) {
      return new double[0][];
    }
    double step = 1;
    for (int done = 0; done < STEPS; done++) {
      double[][] next = new double[bend.length][];
      double[][] nextSlope = new double[bend.length][centre.length + 1];
      for (int r = 0; r < bend.length; r++) {
        next[r] = VectorMath.plus(bend[r], -step, slope[r]);
      }
      double nextCost = cost(next, nextSlope);
      if (!(nextCost < cost)) {
        step /= 4;
        continue;
      }
      double moved = 0;
      double curvature = 0;
      for (int r = 0; r < bend.length; r++) {
        moved += VectorMath.dot(slope[r], slope[r]);
        curvature += VectorMath.dot(slope[r], VectorMath.minus(slope[r], nextSlope[r]));
      }
      step = curvature > 0 ? Math.min(1 / stiffness, step * moved / curvature) : step;
      bend = next;
      slope = nextSlope;
      cost = nextCost;
    }
    return bend;
  }

  /**
   * Also adds its gradient to {@code slope}. Noise flattens each border, as in MacKay's probit
   * approximation.
   */
  private double cost(double[][] bend, double[][] slope) {
    double[][] rules = new double[gestures][];
    double[][] noisy = new double[gestures][];
    for (int k = 0; k < gestures; k++) {
      rules[k] = scores[k].clone();
      for (int r = 0; r < bend.length; r++) {
        VectorMath.add(rules[k], gains.get(r)[k], bend[r]);
      }
      noisy[k] = VectorMath.times(noise, rules[k]);
    }
    double[][] flatness = new double[gestures][gestures];
    for (int k = 0; k < gestures; k++) {
      for (int j = 0; j < k; j++) {
        double variance =
            VectorMath.dot(
                VectorMath.minus(rules[k], rules[j]), VectorMath.minus(noisy[k], noisy[j]));
        flatness[k][j] = Math.sqrt(1 + Math.PI / 8 * Math.max(0, variance));
        flatness[j][k] = flatness[k][j];
      }
    }
    double[][] byRule = new double[gestures][centre.length + 1];
    double[][] byFlatness = new double[gestures][gestures];
    double cost = 0;
    for (int i = 0; i < points.length; i++) {
      double[] own = VectorMath.times(rules, points[i]);
      double[] byScore = new double[gestures];
      for (int k = 0; k < gestures; k++) {
        cost +=
            shares[i][k] > 0
                ? confusion(own, k, shares[i][k], flatness[k], byScore, byFlatness[k])
                : 0;
      }
      for (int k = 0; k < gestures; k++) {
        VectorMath.add(byRule[k], byScore[k], points[i]);
      }
    }
    for (int k = 0; k < gestures; k++) {
      for (int j = 0; j < k; j++) {
        double factor = (byFlatness[k][j] + byFlatness[j][k]) * Math.PI / 8 / flatness[k][j];
        double[] gap = VectorMath.minus(noisy[k], noisy[j]);
        VectorMath.add(byRule[k], factor, gap);
        VectorMath.add(byRule[j], -factor, gap);
      }
    }
    for (int r = 0; r < bend.length; r++) {
      cost += stiffness / 2 * VectorMath.dot(bend[r], bend[r]);
      VectorMath.add(slope[r], stiffness, bend[r]);
      for (int k = 0; k < gestures; k++) {
        VectorMath.add(slope[r], gains.get(r)[k], byRule[k]);
      }
    }
    return cost;
  }

  /**
   * The weighted cross-entropy of one point as one gesture. It adds the derivatives to the last
   * two.
   */
  private static double confusion(
      double[] scores,
      int gesture,
      double weight,
      double[] flatness,
      double[] byScore,
      double[] byFlatness) {
    double[] leads = new double[scores.length];
    double most = 0;
    for (int k = 0; k < leads.length; k++) {
      leads[k] = k == gesture ? 0 : (scores[k] - scores[gesture]) / flatness[k];
      most = Math.max(most, leads[k]);
    }
    double[] odds = new double[leads.length];
    double total = 0;
    for (int k = 0; k < leads.length; k++) {
      odds[k] = Math.exp(leads[k] - most);
      total += odds[k];
    }
    for (int k = 0; k < leads.length; k++) {
      if (k != gesture) {
        double pull = weight * odds[k] / total / flatness[k];
        byScore[k] += pull;
        byScore[gesture] -= pull;
        byFlatness[k] -= pull * leads[k];
      }
    }
    return weight * (most + Math.log(total));
  }
}
