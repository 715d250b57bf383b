package io.myolake.signal.correction;

import io.myolake.signal.correction.internal.fit.SkipReasons;
import io.myolake.signal.correction.internal.gesture.FeatureSpace;
import io.myolake.signal.correction.internal.gesture.FeatureTransform;
import io.myolake.signal.correction.internal.gesture.RingRotation;
import io.myolake.signal.correction.internal.gesture.VectorMath;
import io.myolake.signal.window.FeatureWindow;
import java.util.BitSet;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A window as a vector, and what a fit makes of it. */
final class EncodedWindow {
  /** A ring stays corrected while at most one of this many channels is dead. */
  private static final int SPARE = 8;

  private final FeatureSpace space;
  private final FeatureWindow window;
  private final SessionFit fit;
  private final BitSet dead;

  /** Null if the dead channels leave it none. */
  private final double @Nullable [] vector;

  /** Gives the id of a rule, by its index or its reason. */
  interface Announcer {
    String idOf(String key, PositionRule rule);
  }

  EncodedWindow(FeatureSpace space, FeatureWindow window, SessionFit fit) {
    this.space = space;
    this.window = window;
    this.fit = fit;
    dead = space.deadChannels(window.values());
    boolean bridged =
        space.ring
            && SPARE * dead.cardinality() <= space.channels
            && fit.fallback().transform() != null;
    vector = dead.isEmpty() || bridged ? space.encode(window.values(), dead) : null;
  }

  /** The vector to learn from; null if a channel is dead. */
  double @Nullable [] sound() {
    return dead.isEmpty() ? vector : null;
  }

  Corrected corrected(Position position, Announcer announcer) {
    if (vector == null) {
      String reason =
          dead.isEmpty() ? SkipReasons.ALL_FLAT : SkipReasons.flat(space, dead.nextSetBit(0));
      return new Corrected(
          window.values(),
          announcer.idOf(reason, PositionRule.unchanged(null, reason, Correction.Evidence.NONE)),
          Map.of());
    }
    double[] shares = fit.shares(position);
    int largest = VectorMath.largest(shares);
    String main = announcer.idOf(Integer.toString(largest), fit.rules().get(largest));
    Map<String, Float> blend = new TreeMap<>();
    double[] sum = new double[vector.length];
    boolean changed = false;
    for (int i = 0; i < shares.length; i++) {
      if (shares[i] > 0) {
        PositionRule rule = fit.rules().get(i);
        FeatureTransform transform = rule.transform();
        blend.put(
            i == largest ? main : announcer.idOf(Integer.toString(i), rule), (float) shares[i]);
        VectorMath.add(sum, shares[i], transform == null ? vector : transform.apply(vector));
        changed |= transform != null;
      }
    }
    FeatureTransform leading = fit.rules().get(largest).transform();
    return changed
        ? new Corrected(
            space.decode(
                sum, window.values(), dead, leading == null ? RingRotation.NONE : leading.turn),
            main,
            blend.size() > 1 ? blend : Map.of())
        : new Corrected(window.values(), main, Map.of());
  }
}
