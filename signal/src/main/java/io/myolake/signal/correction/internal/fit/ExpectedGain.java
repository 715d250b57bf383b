package io.myolake.signal.correction.internal.fit;

import io.myolake.signal.correction.internal.gesture.GestureTemplates;
import io.myolake.signal.correction.internal.gesture.VectorMath;
import java.util.Arrays;

/**
 * How much a linear model of the reference would gain by a correction, if the patterns are the
 * gestures they seem.
 */
public final class ExpectedGain {
  /** Windows scatter round their pattern, which blurs each border by this factor. */
  private static final double BLUR = 2;

  private ExpectedGain() {}

  /**
   * In balanced accuracy, from 0 to 1. Gestures that have not been seen add nothing.
   *
   * @param shares as {@link GestureMeans#balancedShares} gives them
   */
  public static double of(
      GestureTemplates templates, double[][] before, double[][] after, double[][] shares) {
    double gain = 0;
    for (int i = 0; i < shares.length; i++) {
      gain +=
          VectorMath.dot(
              shares[i],
              VectorMath.minus(chances(templates, after[i]), chances(templates, before[i])));
    }
    return Math.max(0, gain / templates.count());
  }

  private static double[] chances(GestureTemplates templates, double[] vector) {
    double[] chances =
        templates.distances(templates.borderMetric.whiten(vector), null, templates.borderPoints);
    double least = VectorMath.least(chances);
    Arrays.setAll(chances, k -> Math.exp((least - chances[k]) / (2 * BLUR)));
    VectorMath.scale(chances, 1 / VectorMath.sum(chances));
    return chances;
  }
}
