package io.myolake.signal.correction;

import static java.util.Objects.requireNonNull;

import io.myolake.signal.Doubles;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What is known of one wearing, and the fit that is in force. Times are seconds of its windows. */
final class Session {
  /** A fit lasts a sixth of the time since the start or the last slip, within these bounds. */
  private static final double SHORTEST = 2;

  private static final double LONGEST = 10;

  /** The margin by which a turn must beat those far from it. */
  private static final double CLEAR = 2;

  final String name;
  final Places places = new Places();
  private final Memory memory = new Memory();
  private Fit fit = Fit.unchanged(Reasons.NO_GESTURE, Correction.Evidence.NONE);
  private Knowledge prior;
  private Knowledge learned;

  /** The revision of the reference whose gestures the knowledge is about. */
  private long revision;

  private double age;
  private double due;
  private double lastSlip;
  private int slips;
  private int sincePrior;
  private int sinceLabel;

  /** Starts with what the subject's latest session knows, if there is one. */
  Session(String name, @Nullable Session latest) {
    this.name = name;
    prior = latest == null ? Knowledge.NOTHING : latest.learned;
    learned = prior;
    revision = latest == null ? -1 : latest.revision;
  }

  Fit fit() {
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

  void add(Pattern piece) {
    memory.add(piece);
    sinceLabel = piece.label == null ? Math.min(Memory.SPAN, sinceLabel + 1) : 0;
  }

  /** Fits a reference session that is still learning: only its positions are corrected. */
  void fitAsReference(Space space, Reference reference) {
    boolean changed = memory.settle(space) > 0;
    if (reference.home() < 0 || places.centres().size() == 1) {
      fit = Fit.unchanged(Reasons.REFERENCE, Correction.Evidence.NONE);
    } else if (changed) {
      fit = fitOf(reference, places).fit();
    }
  }

  private static Fitter.Result fitOf(Reference reference, Places places) {
    Templates templates = requireNonNull(reference.templates());
    Knowledge.View view = Knowledge.NOTHING.seenFrom(templates, places.centres(), Turn.NONE);
    return new Fitter(
            templates, admitted(templates, reference.patterns()), view, Turn.NONE, reference.home())
        .fit(null, Double.NaN);
  }

  /** Fits the session toward a reference, which has its own places. */
  void fitToward(Space space, Reference reference, Places referencePlaces) {
    int added = memory.settle(space);
    Templates templates = reference.templates();
    if (templates == null) {
      fit = Fit.unchanged(Reasons.POOR_REFERENCE, Correction.Evidence.NONE);
      return;
    }
    if (revision != reference.revision()) {
      prior = fitOf(reference, referencePlaces).learned();
      learned = prior;
      revision = reference.revision();
    } else if (added == 0) {
      return;
    }
    Transform current = fit.fallback().transform();
    if (current != null && space.ring) {
      List<Pattern> after =
          Slip.since(templates, admitted(templates, memory.recent()), fit, places.centres());
      if (!after.isEmpty()) {
        memory.restart(after);
        slips++;
        lastSlip = age;
        due = age + SHORTEST;
        fit = Fit.unchanged(Reasons.NO_GESTURE, Correction.Evidence.NONE);
      }
    }
    // What has been learned of the positions is kept before the patterns that showed it fade.
    sincePrior += added;
    if (sincePrior >= Memory.SPAN) {
      prior = learned;
      sincePrior = 0;
    }
    fit = refit(templates);
  }

  private Fit refit(Templates templates) {
    Space space = templates.space;
    List<Pattern> patterns = admitted(templates, memory.patterns());
    int gestures = Variety.gestures(space, patterns);
    Correction.Evidence evidence =
        Correction.Evidence.of(Pattern.SECONDS * Pattern.weightOf(patterns), gestures);
    Transform current = fit.fallback().transform();
    if (gestures < Variety.ENOUGH) {
      // Where the gestures have only faded, nothing speaks against what they showed.
      return current != null
          ? fit
          : Fit.unchanged(gestures == 0 ? Reasons.NO_GESTURE : Reasons.ONE_GESTURE, evidence);
    }
    int deaf = Deafness.firstChannel(templates, patterns);
    if (deaf >= 0) {
      return Fit.unchanged(Reasons.deaf(space, deaf), evidence);
    }
    Turn turn = Turn.NONE;
    double margin = Double.NaN;
    if (space.ring) {
      RingSearch search = new RingSearch(templates, patterns, gestures);
      turn = search.best();
      margin = search.margin(turn);
      if (margin < CLEAR && (current == null || turn.distance(current.turn, space.channels) > 1)) {
        return current != null ? fit : Fit.unchanged(Reasons.UNCLEAR_TURN, evidence);
      }
    }
    // A calibration outlives its patterns: matching goes on from where it led.
    boolean continues =
        sinceLabel >= Memory.SPAN && fit.fallback().method() == Correction.Method.CALIBRATED;
    Fitter fitter =
        new Fitter(
            templates, patterns, prior.seenFrom(templates, places.centres(), turn), turn, -1);
    Fitter.Result result = fitter.fit(continues ? fit : null, margin);
    Fit next = result.fit();

    // A fit that saw all gestures does not give way to one that sees only some.
    if (isCovered(fit) && !isCovered(next)) {
      return fit;
    }
    learned = result.learned();
    return next;
  }

  private static boolean isCovered(Fit fit) {
    return fit.fallback().transform() != null
        && fit.fallback().evidence().coverage() >= Fitter.COVERED;
  }

  /** Leaves out what its label shows to be none of the reference's gestures. */
  private static List<Pattern> admitted(Templates templates, List<Pattern> patterns) {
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
  }

  static Session read(DataInput in) throws IOException {
    Session session = new Session(in.readUTF(), null);
    session.places.read(in);
    session.memory.read(in);
    session.fit = Fit.read(in);
    session.prior = Knowledge.read(in);
    session.learned = Knowledge.read(in);
    session.revision = in.readLong();
    session.age = in.readDouble();
    session.due = in.readDouble();
    session.lastSlip = in.readDouble();
    session.slips = in.readInt();
    session.sincePrior = in.readInt();
    session.sinceLabel = in.readInt();
    return session;
  }
}
