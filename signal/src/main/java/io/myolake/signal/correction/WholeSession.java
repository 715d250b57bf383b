package io.myolake.signal.correction;

import io.myolake.signal.correction.internal.fit.SkipReasons;
import io.myolake.signal.correction.internal.gesture.ActivityPattern;
import io.myolake.signal.correction.internal.gesture.FeatureSpace;
import io.myolake.signal.correction.internal.gesture.PatternMerger;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Gathers a session's patterns, none of which fade, and then gives out the fit to all of them. A
 * slip of the ring ends a stretch, and each stretch has its own fit. Times are seconds of windows.
 */
final class WholeSession {
  private static final int PATTERNS = 64;

  /** The latest pieces stay as they are, since a slip may turn out to lie among them. */
  private static final int UNMERGED = 48;

  private static final int MOST_STRETCHES = 64;

  /** Those of the second pass. */
  final LabelRuns runs = new LabelRuns();

  private final List<Stretch> stretches = new ArrayList<>();
  private final List<Timed> latest = new ArrayList<>();
  private double age;
  private double replayed;
  private int current;

  private record Timed(ActivityPattern pattern, double end) {}

  private static final class Stretch {
    private final double start;
    private final int slips;
    private List<ActivityPattern> patterns = new ArrayList<>();

    /** Whose places the patterns name; null once they are fitted. */
    private @Nullable SessionState state;

    /** Until it ends, the last fit that corrected its windows as they came. */
    private SessionFit fit = SessionFit.unchanged(SkipReasons.NO_GESTURE, Correction.Evidence.NONE);

    Stretch(double start, SessionState state) {
      this.start = start;
      this.state = state;
      slips = state.slips();
    }
  }

  /** Takes a window of the first pass, with the pattern that it has completed, if any. */
  @SuppressWarnings("ReferenceEquality") // A session that was forgotten has a new state.
  void gather(
      FeatureSpace space, SessionState state, double seconds, @Nullable ActivityPattern pattern) {
    Stretch last = stretches.isEmpty() ? null : stretches.get(stretches.size() - 1);
    if (last == null || last.state != state) {
      merge(space, latest.size());
      stretches.add(new Stretch(age, state));
    } else if (last.slips != state.slips() && stretches.size() < MOST_STRETCHES) {
      merge(space, Math.max(0, latest.size() - state.piecesSinceSlip()));
      stretches.add(
          new Stretch(
              latest.isEmpty()
                  ? age
                  : Math.max(last.start, latest.get(0).end - ActivityPattern.SECONDS),
              state));
    }
    if (state.fit().fallback().transform() != null) {
      stretches.get(stretches.size() - 1).fit = state.fit();
    }
    age += seconds;
    if (pattern != null) {
      latest.add(new Timed(pattern, age));
      if (latest.size() == 2 * UNMERGED) {
        merge(space, UNMERGED);
      }
    }
  }

  /** Moves the oldest of the latest pieces into the last stretch. */
  private void merge(FeatureSpace space, int count) {
    if (count > 0) {
      Stretch last = stretches.get(stretches.size() - 1);
      List<Timed> oldest = latest.subList(0, count);
      List<ActivityPattern> all = new ArrayList<>(last.patterns);
      oldest.forEach(piece -> all.add(piece.pattern));
      oldest.clear();
      last.patterns = PatternMerger.reduce(space, all, PATTERNS, new double[0][]);
    }
  }

  void end(History history) {
    merge(history.space(), latest.size());
    for (Stretch stretch : stretches) {
      if (stretch.state != null) {
        stretch.fit = history.fitAtOnce(stretch.state, stretch.patterns, stretch.fit);
        stretch.state = null;
        stretch.patterns = List.of();
      }
    }
  }

  /** Moves on to the next window of the second pass. */
  FitInForce advance(double seconds, @Nullable String reference) {
    if (stretches.isEmpty()) {
      throw new IllegalStateException("Cannot correct a session that the first pass lacked");
    }
    replayed += seconds;
    while (current + 1 < stretches.size() && stretches.get(current + 1).start < replayed) {
      current++;
    }
    return new FitInForce(
        stretches.get(current).fit,
        current,
        current + 1 < stretches.size()
            ? stretches.get(current + 1).start - replayed
            : Double.POSITIVE_INFINITY,
        stretches.get(current).slips,
        reference);
  }
}
