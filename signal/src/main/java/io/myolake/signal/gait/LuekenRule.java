package io.myolake.signal.gait;

import java.util.DoubleSummaryStatistics;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * The rule of Lueken 2020. From each minimum, heel strike is the nearest rise steeper than 1/6 of
 * the steepest, and toe off the nearest fall steeper than 1/7 of the steepest. To work on a stream,
 * the steepest are those of the seconds around.
 */
final class LuekenRule {
  private static final double APART = 0.7;

  private LuekenRule() {}

  static void scan(ForceSegment stretch, Consumer<Swing> swings) {
    if (!stretch.isLively()) {
      return;
    }
    int last = stretch.force.length - 1;
    DoubleSummaryStatistics slopes =
        IntStream.range(0, last).mapToDouble(stretch::slope).summaryStatistics();
    for (int i = stretch.from; i < stretch.to; i++) {
      if (isMinimum(stretch, i)) {
        int strike = i;
        while (strike < last && stretch.slope(strike) <= slopes.getMax() / 6) {
          strike++;
        }
        int toeOff = i;
        while (toeOff > 0 && stretch.slope(toeOff - 1) >= slopes.getMin() / 7) {
          toeOff--;
        }
        if (strike < last && strike > toeOff) {
          swings.accept(stretch.swing(toeOff, strike));
        }
      }
    }
  }

  /** Of equal values, the first counts. */
  private static boolean isMinimum(ForceSegment stretch, int index) {
    double[] force = stretch.force;
    for (int away = 1; away < stretch.points(APART); away++) {
      if ((index >= away && force[index - away] <= force[index])
          || (index + away < force.length && force[index + away] < force[index])) {
        return false;
      }
    }
    return force[index] < stretch.low + stretch.range / 2;
  }
}
