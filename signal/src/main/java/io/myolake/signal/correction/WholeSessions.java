package io.myolake.signal.correction;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A store with which each session is corrected by all of it. Take the recordings through correctors
 * once and {@link #end} each session after its last. Then call {@link #rewind}, and take whole
 * sessions through new correctors: those give the final values.
 */
public final class WholeSessions implements Corrector.Store {
  private final Map<String, WholeSession> sessions = new HashMap<>();
  private @Nullable History history;
  private boolean fitted;

  /** Starts before the first pass. */
  public WholeSessions() {}

  @Override
  public @Nullable History get() {
    return history;
  }

  @Override
  public void put(History changed) {
    history = changed;
  }

  /** Fits a session of the first pass, and frees all else that was gathered of it. */
  public void end(String session) {
    WholeSession own = sessions.get(session);
    if (own != null && history != null) {
      own.end(history);
    }
  }

  /** Ends the first pass. Nothing is learned from here on. */
  public void rewind() {
    fitted = true;
  }

  boolean isFitted() {
    return fitted;
  }

  WholeSession session(String name) {
    return sessions.computeIfAbsent(name, key -> new WholeSession());
  }
}
