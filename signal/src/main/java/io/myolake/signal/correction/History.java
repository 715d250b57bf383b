package io.myolake.signal.correction;

import io.myolake.signal.Stored;
import io.myolake.signal.correction.internal.gesture.ActivityPattern;
import io.myolake.signal.correction.internal.gesture.FeatureSpace;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that correction knows of one stream of one subject's device and placement: the reference or a
 * template, and the latest other sessions. Its size is bounded. A {@link Corrector} reads and
 * changes it.
 */
public final class History {
  /** A session that comes back after more others than this starts afresh. */
  private static final int OTHER_SESSIONS = 3;

  /** The version that {@link #write} writes. */
  public static final int VERSION = 2;

  private Wearing claim;
  private boolean templated;
  private final Setup setup;
  private final FeatureSpace space;
  private final ReferenceGestures reference;
  private SessionState first;

  /** The latest last. */
  private final List<SessionState> others = new ArrayList<>();

  /** Counts the fits of all sessions. */
  private long fits;

  /** Starts with a session as the reference. The setup must have no obstacle. */
  History(Wearing claim, Setup setup) {
    this.claim = claim;
    this.setup = setup;
    space = new FeatureSpace(setup);
    reference = new ReferenceGestures(space);
    first = new SessionState(claim.session(), null);
  }

  /** Starts with a template in place of a reference. */
  History(Wearing first, Template template) {
    this(first, template.setup());
    templated = true;
    reference.adopt(template.gestures(), template.within());
  }

  /** This history once a recording has begun, or a new one if its session becomes the reference. */
  History joinedBy(Wearing wearing, Setup own) {
    if (templated) {
      return this;
    }
    claim = claim.after(wearing);
    if (claim.session().equals(first.name)) {
      return this;
    }
    History next = new History(claim, own);
    next.fits = fits + 1;
    return next;
  }

  /** Null for a template. */
  @Nullable String referenceSession() {
    return templated ? null : claim.session();
  }

  boolean isReference(String session) {
    return !templated && session.equals(first.name);
  }

  ReferenceGestures reference() {
    return reference;
  }

  FeatureSpace space() {
    return space;
  }

  Setup setup() {
    return setup;
  }

  /** Changes whenever some session's fit is renewed. */
  long fits() {
    return fits;
  }

  SessionState session(String name) {
    if (name.equals(first.name)) {
      return first;
    }
    SessionState latest = others.isEmpty() ? null : others.get(others.size() - 1);
    if (latest != null && latest.name.equals(name)) {
      return latest;
    }
    SessionState session =
        others.stream()
            .filter(other -> other.name.equals(name))
            .findFirst()
            .orElseGet(() -> new SessionState(name, latest == null ? first : latest));
    others.removeIf(other -> other.name.equals(name));
    others.add(session);
    if (others.size() > OTHER_SESSIONS) {
      others.remove(0);
    }
    return session;
  }

  void refit(SessionState session) {
    fits++;
    if (isReference(session.name) && reference.isLearning(session.age())) {
      session.renewAsReference(space, reference);
    } else {
      session.fitToward(space, reference, referencePlaces());
    }
  }

  /** Gives the piece's pattern; null if there is no room for its position. */
  @Nullable ActivityPattern learn(SessionState session, PieceCutter.Piece piece) {
    int place = session.places.visit(piece.position);
    if (place < 0) {
      return null;
    }
    if (isReference(session.name)) {
      reference.learn(piece, place, session.age());
    }
    // Labels that the reference lacks count as one, so that their number does not grow the state.
    String label = piece.label == null || reference.knows(piece.label) ? piece.label : "";
    ActivityPattern pattern = new ActivityPattern(piece.mean, 1, label, place);
    session.add(pattern);
    return pattern;
  }

  /**
   * One fit for some patterns of a session, whose places they name. Where they leave doubt, the
   * causal one stands.
   */
  SessionFit fitAtOnce(SessionState session, List<ActivityPattern> patterns, SessionFit causal) {
    return isReference(session.name)
        ? session.fitAsReference(reference)
        : session.fitAtOnce(reference, referencePlaces(), patterns, causal);
  }

  /** A template has none. */
  private @Nullable PositionClusters referencePlaces() {
    return templated ? null : first.places;
  }

  /** Writes the state. */
  public void write(DataOutput out) throws IOException {
    // Version 1 begins with the name of a session, which is never empty.
    out.writeUTF("");
    out.writeByte(VERSION);
    claim.write(out);
    setup.write(out);
    reference.write(out);
    first.write(out);
    Stored.writeAll(out, others, SessionState::write);
    out.writeLong(fits);
    out.writeBoolean(templated);
  }

  /** Reads what {@link #write} wrote, in this or an earlier version. */
  public static History read(DataInput in) throws IOException {
    String lead = in.readUTF();
    int version = lead.isEmpty() ? in.readUnsignedByte() : 1;
    if (version > VERSION) {
      throw new IOException(
          "Cannot read correction's state of version " + version + ": upgrade Myolake");
    }
    History history =
        new History(version == 1 ? Wearing.read(lead, in) : Wearing.read(in), Setup.read(in));
    history.reference.read(in);
    history.first = SessionState.read(version, in);
    history.others.addAll(Stored.readAll(in, from -> SessionState.read(version, from)));
    history.fits = in.readLong();
    history.templated = version >= 2 && in.readBoolean();
    return history;
  }
}
