package io.myolake.signal.correction.internal.fit;

import io.myolake.signal.correction.internal.gesture.ActivityPattern;
import io.myolake.signal.correction.internal.gesture.GestureShifts;
import io.myolake.signal.correction.internal.gesture.GestureTemplates;
import io.myolake.signal.correction.internal.gesture.VectorMath;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Shares the patterns of one place out among the gestures that they may be, to find each gesture's
 * mean.
 */
public final class GestureMeans {
  /**
   * The variance of one piece as a measure of its gesture's mean, in the units of {@link
   * GestureShifts}.
   */
  private static final double NOISE = 2.5;

  /**
   * At this squared distance for each axis, a pattern is as likely to be no gesture of the
   * reference.
   */
  private static final double FOREIGN = 2;

  /**
   * A wary sharing doubts a gesture that has less than this share of the commonest one's weight.
   */
  private static final double COMMON = 0.5;

  private static final int WARY_PASSES = 3;

  /** A gesture's odds rise with this power of its weight. At 1 that would feed on itself. */
  private static final double HABIT = 0.4;

  /** Smaller shares of a pattern are left out of {@link #balancedShares}. */
  private static final double SLIGHT = 0.05;

  private final GestureTemplates templates;
  private final List<ActivityPattern> patterns;
  private final double[] weights;
  private final double[][] likelihoods;

  /** What is assumed of the gestures that a place shows. */
  public enum Attitude {
    /** All occur. Even a far one gets its share, which finds it after a large drift. */
    OPEN,
    /** Some may be absent. One that gets only stray shares is left out, lest the map invent it. */
    WARY
  }

  /**
   * Each pattern must be admitted to some gesture.
   *
   * @param locate takes a pattern's mean to the axes of {@code expected}
   * @param doubt widens each gesture's share
   */
  public GestureMeans(
      GestureTemplates templates,
      List<ActivityPattern> patterns,
      UnaryOperator<double[]> locate,
      double[][] expected,
      double doubt) {
    this.templates = templates;
    this.patterns = patterns;
    weights = new double[patterns.size()];
    likelihoods = new double[patterns.size()][];
    for (int i = 0; i < weights.length; i++) {
      ActivityPattern pattern = patterns.get(i);
      double[] distances = templates.distances(locate.apply(pattern.mean), pattern.label, expected);
      double least = VectorMath.least(distances);
      for (int k = 0; k < distances.length; k++) {
        distances[k] = Math.exp((least - distances[k]) / (2 * doubt));
      }
      likelihoods[i] = distances;
      double ratio = least / expected[0].length / FOREIGN;
      weights[i] =
          pattern.weight
              * (templates.knows(pattern.label)
                  ? GestureMatcher.LABELLED
                  : Math.max(1e-6, 1 / (1 + ratio * ratio * ratio)));
    }
  }

  /** How far each gesture's mean, plus {@code centring}, lies from its template. */
  public GestureShifts shifts(Attitude attitude, double[] centring) {
    int count = templates.count();
    double[] odds = odds(attitude);
    GestureShifts shifts = GestureShifts.none(templates, Double.POSITIVE_INFINITY);
    double[] totals = new double[count];
    double[] sure = new double[count];
    for (int i = 0; i < weights.length; i++) {
      double[] shares = shares(i, odds);
      for (int k = 0; k < count; k++) {
        if (shares[k] > 1e-3) {
          VectorMath.add(shifts.means[k], weights[i] * shares[k], patterns.get(i).mean);
          totals[k] += weights[i] * shares[k];
          sure[k] += weights[i] * shares[k] * shares[k];
        }
      }
    }
    for (int k = 0; k < count; k++) {
      if (totals[k] > 0) {
        VectorMath.scale(shifts.means[k], 1 / totals[k]);
        VectorMath.add(shifts.means[k], 1, centring);
        VectorMath.add(shifts.means[k], -1, templates.means[k]);
        double purity = attitude == Attitude.WARY ? sure[k] / totals[k] : 1;
        shifts.variances[k] = (1 + NOISE / totals[k]) / (purity * purity) - 1;
      }
    }
    return shifts;
  }

  private double[] odds(Attitude attitude) {
    return attitude == Attitude.WARY ? waryOdds() : openOdds();
  }

  /** A common gesture is likelier, or the fringe of rest would be taken for its weak neighbours. */
  private double[] openOdds() {
    double[] odds = new double[templates.count()];
    Arrays.fill(odds, 1);
    for (int pass = 0; pass < 2; pass++) {
      double[] totals = totals(odds);
      double mean = VectorMath.sum(totals) / totals.length;
      Arrays.setAll(odds, k -> Math.pow(totals[k] + mean / 2, HABIT));
    }
    return odds;
  }

  private double[] waryOdds() {
    double[] odds = new double[templates.count()];
    Arrays.fill(odds, 1);
    for (int pass = 0; pass < WARY_PASSES; pass++) {
      double[] totals = totals(odds);
      double most =
          IntStream.range(0, odds.length)
              .filter(k -> k != templates.rest)
              .mapToDouble(k -> totals[k])
              .max()
              .orElse(0);
      Arrays.setAll(odds, k -> Math.max(1e-9, Math.min(1, totals[k] / (COMMON * most + 1e-9))));
    }
    return odds;
  }

  private double[] totals(double[] odds) {
    double[] totals = new double[odds.length];
    for (int i = 0; i < weights.length; i++) {
      VectorMath.add(totals, weights[i], shares(i, odds));
    }
    return totals;
  }

  /**
   * For each pattern, its weight as each gesture. A gesture's weights sum to nearly 1 once it is
   * well seen.
   */
  public double[][] balancedShares(Attitude attitude) {
    double[] odds = odds(attitude);
    double[][] shares = new double[weights.length][];
    double[] totals = new double[odds.length];
    for (int i = 0; i < shares.length; i++) {
      double[] own = shares(i, odds);
      double weight = weights[i];
      Arrays.setAll(own, k -> own[k] < SLIGHT ? 0 : own[k] * weight);
      VectorMath.add(totals, 1, own);
      shares[i] = own;
    }
    for (double[] own : shares) {
      Arrays.setAll(own, k -> own[k] / (totals[k] + NOISE));
    }
    return shares;
  }

  private double[] shares(int pattern, double[] odds) {
    double total = VectorMath.dot(odds, likelihoods[pattern]);
    double[] shares = new double[odds.length];
    for (int k = 0; k < shares.length; k++) {
      shares[k] = odds[k] * likelihoods[pattern][k] / total;
    }
    return shares;
  }
}
