package io.myolake.signal.correction;

import static java.util.Objects.requireNonNull;

import io.myolake.signal.Doubles;
import io.myolake.signal.correction.internal.fit.NoisyChannelFinder;
import io.myolake.signal.correction.internal.fit.SkipReasons;
import io.myolake.signal.correction.internal.gesture.ActivityPattern;
import io.myolake.signal.correction.internal.gesture.FeatureSpace;
import io.myolake.signal.correction.internal.gesture.FeatureTransform;
import io.myolake.signal.correction.internal.gesture.GestureCounter;
import io.myolake.signal.correction.internal.gesture.GestureTemplates;
import io.myolake.signal.correction.internal.gesture.PatternMemory;
import io.myolake.signal.correction.internal.gesture.RingRotation;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What is known of one wearing, and the fit that is in force. Times are seconds of its windows. */
final class SessionState {
  /** A fit lasts a sixth of the time since the start or the last slip, within these bounds. */
  private static final double SHORTEST = 2;

  private static final double LONGEST = 10;

  /** The margin by which a turn must beat those far from it. */
  private static final double CLEAR = 2;

  final String name;
  final PositionClusters places = new PositionClusters();
  final LabelRuns runs = new LabelRuns();
  private final PatternMemory memory = new PatternMemory();
  private SessionFit fit = SessionFit.unchanged(SkipReasons.NO_GESTURE, Correction.Evidence.NONE);
  private KnownPositions prior;
  private KnownPositions learned;

  /** The revision of the reference whose gestures the knowledge is about. */
  private long revision;

  private double age;
  private double due;
  private double lastSlip;
  private int slips;
  private int sincePrior;
  private int sinceLabel;

  /** Starts with what the subject's latest session knows, if there is one. */
  SessionState(String name, @Nullable SessionState latest) {
    this.name = name;
    prior = latest == null ? KnownPositions.NOTHING : latest.learned;
    learned = prior;
    revision = latest == null ? -1 : latest.revision;
  }

  SessionFit fit() {
    return fit;
  }

  int slips() {
    return slips;
  }

  double age() {
    return age;
  }

  /** For how much longer the fit is in force. */
  double remaining() {
    return due - age;
  }

  /** Moves on to the next window, and says whether a new fit is due for it. */
  boolean advance(double seconds) {
    age += seconds;
    if (age < due) {
      return false;
    }
    due = age + Math.max(SHORTEST, Math.min(LONGEST, (age - lastSlip) / 6));
    return true;
  }

  void add(ActivityPattern piece) {
    memory.add(piece);
    sinceLabel = piece.label == null ? Math.min(PatternMemory.SPAN, sinceLabel + 1) : 0;
  }

  /** Renews the fit of a reference session that is still learning. */
  void renewAsReference(FeatureSpace space, ReferenceGestures reference) {
    if (memory.settle(space) > 0 || hasNoOtherPosition(reference)) {
      fit = fitAsReference(reference);
    }
  }

  /** Only its positions are corrected. */
  SessionFit fitAsReference(ReferenceGestures reference) {
    return hasNoOtherPosition(reference)
        ? SessionFit.unchanged(SkipReasons.REFERENCE, Correction.Evidence.NONE)
        : fitOf(reference, places).fit();
  }

  private boolean hasNoOtherPosition(ReferenceGestures reference) {
    return reference.home() < 0 || places.centres().size() == 1;
  }

  private static TransformFitter.Result fitOf(
      ReferenceGestures reference, PositionClusters places) {
    GestureTemplates templates = requireNonNull(reference.templates());
    KnownPositions.View view =
        KnownPositions.NOTHING.seenFrom(templates, places.centres(), RingRotation.NONE);
    return new TransformFitter(
            templates,
            admitted(templates, reference.patterns()),
            view,
            RingRotation.NONE,
            reference.home())
        .fit(null, Double.NaN);
  }

  /** Fits the session toward a reference, which has its own places unless it is a template. */
  void fitToward(
      FeatureSpace space, ReferenceGestures reference, @Nullable PositionClusters referencePlaces) {
    int added = memory.settle(space);
    GestureTemplates templates = reference.templates();
    if (templates == null) {
      fit = SessionFit.unchanged(SkipReasons.POOR_REFERENCE, Correction.Evidence.NONE);
      return;
    }
    if (revision != reference.revision()) {
      prior = known(reference, referencePlaces);
      learned = prior;
      revision = reference.revision();
    } else if (added == 0) {
      return;
    }
    FeatureTransform current = fit.fallback().transform();
    if (current != null && space.ring) {
      List<ActivityPattern> after =
          SlipDetector.since(
              templates, admitted(templates, memory.recent()), fit, places.centres());
      if (!after.isEmpty()) {
        memory.restart(after);
        slips++;
        lastSlip = age;
        due = age + SHORTEST;
        fit = SessionFit.unchanged(SkipReasons.NO_GESTURE, Correction.Evidence.NONE);
      }
    }
    // What has been learned of the positions is kept before the patterns that showed it fade.
    sincePrior += added;
    if (sincePrior >= PatternMemory.SPAN) {
      prior = learned;
      sincePrior = 0;
    }
    fit = refit(templates, memory.patterns());
  }

  private static KnownPositions known(
      ReferenceGestures reference, @Nullable PositionClusters places) {
    return places == null ? KnownPositions.NOTHING : fitOf(reference, places).learned();
  }

  /** As {@link History#fitAtOnce}. It changes nothing. */
  SessionFit fitAtOnce(
      ReferenceGestures reference,
      @Nullable PositionClusters referencePlaces,
      List<ActivityPattern> patterns,
      SessionFit causal) {
    GestureTemplates templates = reference.templates();
    if (templates == null) {
      return SessionFit.unchanged(SkipReasons.POOR_REFERENCE, Correction.Evidence.NONE);
    }
    SessionState blank = new SessionState(name, null);
    places.centres().forEach(blank.places::add);
    blank.prior = revision == reference.revision() ? prior : known(reference, referencePlaces);
    blank.fit = causal;
    return blank.refit(templates, patterns);
  }

  /** How many of its pieces came after the last slip, when that has just been found. */
  int piecesSinceSlip() {
    return memory.recent().size();
  }

  private SessionFit refit(GestureTemplates templates, List<ActivityPattern> all) {
    FeatureSpace space = templates.space;
    List<ActivityPattern> patterns = admitted(templates, all);
    int gestures = GestureCounter.gestures(space, patterns);
    Correction.Evidence evidence =
        Correction.Evidence.of(
            ActivityPattern.SECONDS * ActivityPattern.weightOf(patterns), gestures);
    FeatureTransform current = fit.fallback().transform();
    if (gestures < GestureCounter.ENOUGH) {
      // Where the gestures have only faded, nothing speaks against what they showed.
      return current != null
          ? fit
          : SessionFit.unchanged(
              gestures == 0 ? SkipReasons.NO_GESTURE : SkipReasons.ONE_GESTURE, evidence);
    }
    int deaf = NoisyChannelFinder.firstChannel(templates, patterns);
    if (deaf >= 0) {
      return SessionFit.unchanged(SkipReasons.deaf(space, deaf), evidence);
    }
    RingRotation turn = RingRotation.NONE;
    double margin = Double.NaN;
    if (space.ring) {
      RingSearch search = new RingSearch(templates, patterns, gestures);
      turn = search.best();
      margin = search.margin(turn);
      if (margin < CLEAR && (current == null || turn.distance(current.turn, space.channels) > 1)) {
        return current != null ? fit : SessionFit.unchanged(SkipReasons.UNCLEAR_TURN, evidence);
      }
    }
    // A calibration outlives its patterns: matching goes on from where it led.
    boolean continues =
        sinceLabel >= PatternMemory.SPAN && fit.fallback().method() == Correction.Method.CALIBRATED;
    TransformFitter fitter =
        new TransformFitter(
            templates, patterns, prior.seenFrom(templates, places.centres(), turn), turn, -1);
    TransformFitter.Result result = fitter.fit(continues ? fit : null, margin);
    SessionFit next = result.fit();

    // A fit that saw all gestures does not give way to one that sees only some.
    if (isCovered(fit) && !isCovered(next)) {
      return fit;
    }
    learned = result.learned();
    return next;
  }

  private static boolean isCovered(SessionFit fit) {
    return fit.fallback().transform() != null
        && fit.fallback().evidence().coverage() >= TransformFitter.COVERED;
  }

  /** Leaves out what its label shows to be none of the reference's gestures. */
  private static List<ActivityPattern> admitted(
      GestureTemplates templates, List<ActivityPattern> patterns) {
    return patterns.stream()
        .filter(
            pattern ->
                IntStream.range(0, templates.count())
                    .anyMatch(k -> templates.admits(k, pattern.label)))
        .toList();
  }

  void write(DataOutput out) throws IOException {
    out.writeUTF(name);
    places.write(out);
    memory.write(out);
    fit.write(out);
    prior.write(out);
    learned.write(out);
    out.writeLong(revision);
    Doubles.write(out, new double[] {age, due, lastSlip});
    out.writeInt(slips);
    out.writeInt(sincePrior);
    out.writeInt(sinceLabel);
    runs.write(out);
  }

  static SessionState read(int version, DataInput in) throws IOException {
    SessionState session = new SessionState(in.readUTF(), null);
    session.places.read(in);
    session.memory.read(in);
    session.fit = SessionFit.read(version, in);
    session.prior = KnownPositions.read(in);
    session.learned = KnownPositions.read(in);
    session.revision = in.readLong();
    session.age = in.readDouble();
    session.due = in.readDouble();
    session.lastSlip = in.readDouble();
    session.slips = in.readInt();
    session.sincePrior = in.readInt();
    session.sinceLabel = in.readInt();
    if (version >= 2) {
      session.runs.read(in);
    }
    return session;
  }
}
