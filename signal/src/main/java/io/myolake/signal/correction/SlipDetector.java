package io.myolake.signal.correction;

import static java.util.Objects.requireNonNull;

import io.myolake.signal.correction.internal.gesture.ActivityPattern;
import io.myolake.signal.correction.internal.gesture.FeatureTransform;
import io.myolake.signal.correction.internal.gesture.GestureCounter;
import io.myolake.signal.correction.internal.gesture.GestureTemplates;
import io.myolake.signal.correction.internal.gesture.RingRotation;
import java.util.ArrayList;
import java.util.List;

/** Notices that a ring has moved during a session. */
final class SlipDetector {
  /** The least movement, in electrodes, that gains and the map are not left to follow. */
  private static final double ELECTRODES = 0.6;

  /** By how much the new turn must beat the old one, as twice a log-likelihood. */
  private static final double MARGIN = 9;

  private SlipDetector() {}

  /**
   * Those of the latest pieces that came after a slip; none if the ring still sits as a fit has it.
   */
  static List<ActivityPattern> since(
      GestureTemplates templates,
      List<ActivityPattern> recent,
      SessionFit fit,
      List<Position> places) {
    int gestures = GestureCounter.gestures(templates.space, recent);
    if (gestures < GestureCounter.ENOUGH) {
      return List.of();
    }
    int channels = templates.space.channels;
    List<ActivityPattern> turned = new ArrayList<>();
    List<ActivityPattern> mapped = new ArrayList<>();
    for (ActivityPattern piece : recent) {
      FeatureTransform transform = requireNonNull(fit.nearest(places.get(piece.place)).transform());
      turned.add(piece.at(transform.turn.undo(piece.mean, channels, channels)));
      mapped.add(piece.at(transform.apply(piece.mean)));
    }
    RingSearch search = new RingSearch(templates, turned, gestures);
    RingRotation best = search.best();
    // Where the arm takes several positions, a small turn may be the twist of a new one.
    double least =
        places.size() == 1 ? ELECTRODES : ELECTRODES + PostureRotations.REACH * channels / 360;
    if (best.distance(RingRotation.NONE, channels) < least
        || search.cost(RingRotation.NONE) - search.cost(best) < MARGIN) {
      return List.of();
    }
    // A few gestures of someone unlike the reference can fit another turn by chance, but not as
    // well as they fit the map.

    if (new RingSearch(templates, mapped, gestures).cost(RingRotation.NONE) < search.cost(best)) {
      return List.of();
    }
    // The slip lies where the pieces from there on gain most by the new turn.
    double[] old = search.fit(RingRotation.NONE).distances;
    double[] now = search.fit(best).distances;
    int first = 0;
    double gained = 0;
    double most = 0;
    for (int i = recent.size() - 1; i >= 0; i--) {
      gained += old[i] - now[i];
      if (gained > most) {
        most = gained;
        first = i;
      }
    }
    List<ActivityPattern> after = recent.subList(first, recent.size());
    // One gesture that is made in a new way is no slip.
    return GestureCounter.gestures(templates.space, after) < GestureCounter.ENOUGH
        ? List.of()
        : after;
  }
}
