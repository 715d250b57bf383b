package io.myolake.signal.correction;

import io.myolake.signal.correction.internal.gesture.ActivityPattern;
import io.myolake.signal.correction.internal.gesture.FeatureSpace;
import io.myolake.signal.correction.internal.gesture.GestureCounter;
import io.myolake.signal.correction.internal.gesture.GestureTemplates;
import io.myolake.signal.correction.internal.gesture.RingRotation;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The turn of a ring in each place. Posture twists the muscles under the skin, so a place's turn is
 * the band's own plus a twist, which carries over with the position.
 */
final class PostureRotations {
  /** The furthest that posture twists, in degrees. */
  static final double REACH = 45;

  private final RingRotation band;
  private final double[] twists;

  /**
   * Measures the twist of each place that shows enough gestures.
   *
   * @param turn the one that fits all patterns together
   * @param home in the reference session, the place that has no turn; else -1
   */
  PostureRotations(
      GestureTemplates templates,
      List<ActivityPattern> patterns,
      KnownPositions.View view,
      RingRotation turn,
      int home) {
    FeatureSpace space = templates.space;
    twists = view.effects.stream().mapToDouble(KnownPositions.Effect::twist).toArray();
    Map<Integer, Double> measured = new HashMap<>();
    double misplaced = 0;
    int anchors = 0;
    for (int place = 0; space.ring && place < twists.length; place++) {
      List<ActivityPattern> own = ActivityPattern.in(place, patterns);
      int gestures = place == home ? 0 : GestureCounter.gestures(space, own);
      if (gestures >= GestureCounter.ENOUGH) {
        double twist =
            own.size() == patterns.size() && home < 0
                ? 0
                : new RingSearch(templates, own, gestures).bestTwist(turn);
        measured.put(place, twist);
        misplaced += view.knows(place) ? twist - twists[place] : 0;
        anchors += view.knows(place) ? 1 : 0;
      }
    }
    // Known positions tell the band's own turn from the twists that went into the common one.
    double shift = anchors == 0 ? 0 : misplaced / anchors;
    band = turn.plus(shift);
    measured.forEach((place, twist) -> twists[place] = twist - shift);
  }

  /** In electrodes; 0 past the last place. */
  double twist(int place) {
    return place < twists.length ? twists[place] : 0;
  }

  RingRotation turn(int place) {
    return band.plus(twist(place));
  }
}
