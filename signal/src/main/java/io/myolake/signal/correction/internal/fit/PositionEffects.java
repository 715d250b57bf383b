package io.myolake.signal.correction.internal.fit;

import io.myolake.signal.Doubles;
import io.myolake.signal.correction.internal.gesture.GestureShifts;
import io.myolake.signal.correction.internal.gesture.GestureTemplates;
import io.myolake.signal.correction.internal.gesture.VectorMath;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Splits the shifts that a session shows into its own drift, which all positions share, and the
 * effect of each position, which carries over. Each is weighed by its precision, as in a Kalman
 * filter.
 */
public final class PositionEffects {
  /** The variance of a position's effect from one session to the next. */
  private static final double WANDER = 0.1;

  /** The share of a session's drift, its gains aside, that is expected in the next one too. */
  private static final double LASTING = 0.5;

  private final GestureTemplates templates;
  private final List<GestureShifts> known;
  private final List<GestureShifts> seen;
  private final GestureShifts drift;

  /** Takes, for each place, what was known of its effect and what the session shows there. */
  public PositionEffects(
      GestureTemplates templates, List<GestureShifts> known, List<GestureShifts> seen) {
    this.templates = templates;
    this.known = known;
    this.seen = seen;
    drift = GestureShifts.none(templates, 0);
    for (int k = 0; k < templates.count(); k++) {
      double precision = 0;
      for (int place = 0; place < known.size(); place++) {
        double weight = 1 / variance(place, k);
        VectorMath.add(drift.means[k], weight, seen.get(place).means[k]);
        VectorMath.add(drift.means[k], -weight, known.get(place).means[k]);
        precision += weight;
      }
      drift.variances[k] = 1 / precision;
      VectorMath.scale(drift.means[k], precision > 0 ? 1 / precision : 0);
    }
  }

  /** The whole shift that is to be expected in a place. */
  public GestureShifts in(int place) {
    GestureShifts whole = GestureShifts.none(templates, 0);
    for (int k = 0; k < templates.count(); k++) {
      double own = known.get(place).variances[k] + WANDER;
      double share = own / variance(place, k);
      VectorMath.add(whole.means[k], 1 - share, known.get(place).means[k]);
      VectorMath.add(whole.means[k], 1 - share, drift.means[k]);
      VectorMath.add(whole.means[k], share, seen.get(place).means[k]);
      whole.variances[k] = (1 - share) * (own + (1 - share) * drift.variances[k]);
    }
    return whole;
  }

  /** What is known of a place's effect after this session, with the lasting part of the drift. */
  public GestureShifts learned(int place) {
    GestureShifts before = known.get(place);
    GestureShifts after = new GestureShifts(Doubles.copy(before.means), before.variances.clone());
    for (int k = 0; k < templates.count(); k++) {
      double share = before.variances[k] / variance(place, k);
      if (share > 0) {
        VectorMath.add(after.means[k], share, seen.get(place).means[k]);
        VectorMath.add(after.means[k], -share, before.means[k]);
        VectorMath.add(after.means[k], -share, drift.means[k]);
        after.variances[k] *= 1 - share * (1 - drift.variances[k] / variance(place, k));
      }
    }
    double total = IntStream.range(0, templates.count()).mapToDouble(drift::trust).sum();
    double[] gain = new double[templates.space.size()];
    for (int k = 0; k < templates.count() && total > 0; k++) {
      VectorMath.add(gain, drift.trust(k) / total, drift.means[k]);
    }
    for (int k = 0; k < templates.count(); k++) {
      VectorMath.add(
          after.means[k], LASTING * drift.trust(k), VectorMath.minus(drift.means[k], gain));
    }
    return after;
  }

  /** The variance of what a place shows, as a measure of the drift. */
  private double variance(int place, int gesture) {
    return known.get(place).variances[gesture] + WANDER + seen.get(place).variances[gesture];
  }
}
