package io.myolake.signal.correction;

import io.myolake.signal.correction.internal.fit.GestureMatcher;
import io.myolake.signal.correction.internal.gesture.ActivityPattern;
import io.myolake.signal.correction.internal.gesture.GestureTemplates;
import io.myolake.signal.correction.internal.gesture.RingRotation;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Finds the turn of a ring under which a session's patterns best fit the reference's gestures. */
final class RingSearch {
  /** What a turn, and a mirror besides, must gain before they are believed. */
  private static final double TURN_COST = 6;

  private static final double MIRROR_COST = 6;
  private static final double TWIST_COST = 2;
  private static final int TWIST_STEPS = 6;

  /** The turns that are tried first lie this far apart, in electrodes; then the best is refined. */
  private static final double COARSE = 0.5;

  private static final double FINE = 0.125;

  /** A turn is a rival of the best if it is further from it than this, in degrees. */
  private static final double RIVAL = 60;

  private final GestureTemplates templates;
  private final List<ActivityPattern> patterns;
  private final GestureMatcher matching;
  private final List<double[]> starts;
  private final double independent;
  private final Map<RingRotation, Double> costs = new LinkedHashMap<>();

  /** The patterns show so many gestures besides rest, and each is admitted to some template. */
  RingSearch(GestureTemplates templates, List<ActivityPattern> patterns, int gestures) {
    this.templates = templates;
    this.patterns = patterns;
    independent = Math.min(gestures + 1, templates.count());
    matching =
        new GestureMatcher(templates, templates.ringMetric, patterns, place -> templates.means);
    starts = GestureMatcher.starts(templates, templates.ringMetric, patterns);
  }

  RingRotation best() {
    for (int step = 0; step < templates.space.channels / COARSE; step++) {
      cost(new RingRotation(step * COARSE, false));
      cost(new RingRotation(step * COARSE, true));
    }
    RingRotation best = cheapest();
    for (double step = COARSE / 2; step >= FINE; step /= 2) {
      cost(best.plus(-step));
      cost(best.plus(step));
      best = cheapest();
    }
    return best;
  }

  /** The electrodes to add to a turn for the best fit, within the reach of a twist. */
  double bestTwist(RingRotation turn) {
    double step = PostureRotations.REACH / TWIST_STEPS * templates.space.channels / 360;
    double best = 0;
    double least = fit(turn).cost(independent) - TWIST_COST;
    for (int steps = -TWIST_STEPS; steps <= TWIST_STEPS; steps++) {
      double cost = fit(turn.plus(steps * step)).cost(independent);
      if (cost < least) {
        least = cost;
        best = steps * step;
      }
    }
    return best;
  }

  /** By how much the best turn beats the best one that is far from it. */
  double margin(RingRotation best) {
    int channels = templates.space.channels;
    return costs.entrySet().stream()
            .filter(tried -> tried.getKey().distance(best, channels) > RIVAL * channels / 360)
            .mapToDouble(Map.Entry::getValue)
            .min()
            .orElseThrow()
        - cost(best);
  }

  double cost(RingRotation turn) {
    return costs.computeIfAbsent(
        turn,
        tried ->
            fit(tried).cost(independent)
                + (tried.equals(RingRotation.NONE) ? 0 : TURN_COST)
                + (tried.mirrored() ? MIRROR_COST : 0));
  }

  GestureMatcher.Result fit(RingRotation turn) {
    int channels = templates.space.channels;
    double[][] points = new double[patterns.size()][];
    for (int i = 0; i < points.length; i++) {
      points[i] = templates.ringMetric.whiten(turn.undo(patterns.get(i).mean, channels, channels));
    }
    return matching.best(points, starts, independent);
  }

  private RingRotation cheapest() {
    return Collections.min(costs.entrySet(), Map.Entry.comparingByValue()).getKey();
  }
}
