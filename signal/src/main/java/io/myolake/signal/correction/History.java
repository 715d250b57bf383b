package io.myolake.signal.correction;

import io.myolake.signal.Stored;
import io.myolake.signal.correction.internal.gesture.ActivityPattern;
import io.myolake.signal.correction.internal.gesture.FeatureSpace;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * All that correction knows of one stream of one subject's device and placement: the reference, and
 * the latest other sessions. Its size is bounded. A {@link Corrector} reads and changes it.
 */
public final class History {
  /** A session that comes back after more others than this starts afresh. */
  private static final int OTHER_SESSIONS = 3;

  private Wearing claim;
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

  /** This history once a recording has begun, or a new one if its session becomes the reference. */
  History joinedBy(Wearing wearing, Setup own) {
    claim = claim.after(wearing);
    if (claim.session().equals(first.name)) {
      return this;
    }
    History next = new History(claim, own);
    next.fits = fits + 1;
    return next;
  }

  String referenceSession() {
    return claim.session();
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
    if (session.name.equals(first.name) && reference.isLearning(session.age())) {
      session.fitAsReference(space, reference);
    } else {
      session.fitToward(space, reference, first.places);
    }
  }

  void learn(SessionState session, PieceCutter.Piece piece) {
    int place = session.places.visit(piece.position);
    if (place >= 0) {
      if (session.name.equals(first.name)) {
        reference.learn(piece, place, session.age());
      }
      // Labels that the reference lacks count as one, so that their number does not grow the state.
      String label = piece.label == null || reference.knows(piece.label) ? piece.label : "";
      session.add(new ActivityPattern(piece.mean, 1, label, place));
    }
  }

  /** Writes the state. Whoever stores it gives it a version. */
  public void write(DataOutput out) throws IOException {
    claim.write(out);
    setup.write(out);
    reference.write(out);
    first.write(out);
    Stored.writeAll(out, others, SessionState::write);
    out.writeLong(fits);
  }

  /** Reads what {@link #write} wrote. */
  public static History read(DataInput in) throws IOException {
    History history = new History(Wearing.read(in), Setup.read(in));
    history.reference.read(in);
    history.first = SessionState.read(in);
    history.others.addAll(Stored.readAll(in, SessionState::read));
    history.fits = in.readLong();
    return history;
  }
}
