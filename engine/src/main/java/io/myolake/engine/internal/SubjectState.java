package io.myolake.engine.internal;

import static java.util.Objects.requireNonNullElse;

import io.myolake.schemas.RecordingId;
import io.myolake.signal.correction.History;
import java.util.List;

/**
 * All that the engine keeps of a subject.
 *
 * @param histories what correction knows, which outlives recordings
 * @param waiting the recordings with frames that wait, and since when, in milliseconds
 * @param open the recordings that have not ended, and the number of each one's latest frame among
 *     the subject's
 * @param bases for each series, the basis of its next recording
 * @param handovers for each series, the id of the handover that was last taken over
 * @param unread the closed recordings of which a file that could not be read may have more frames
 * @param counters under the names in {@link #COUNTERS}
 */
public record SubjectState(
    StateMap<RecordingEngine> recordings,
    StateMap<History> histories,
    StateMap<Long> waiting,
    StateMap<Long> open,
    StateMap<String> bases,
    StateMap<String> handovers,
    StateMap<Long> unread,
    StateMap<Long> counters) {
  /** The number of the subject's next frame. */
  static final String FRAMES = "frames";

  /** That of their next recording. */
  static final String ARRIVALS = "arrivals";

  /** In microseconds, when the latest of the losses was found that it has taken into account. */
  static final String REPAIRED = "repaired";

  public static final List<String> COUNTERS = List.of(FRAMES, ARRIVALS, REPAIRED);

  /** That of a new subject, on the heap. */
  public static SubjectState inMemory() {
    return new SubjectState(
        StateMap.inMemory(),
        StateMap.inMemory(),
        StateMap.inMemory(),
        StateMap.inMemory(),
        StateMap.inMemory(),
        StateMap.inMemory(),
        StateMap.inMemory(),
        StateMap.inMemory());
  }

  /** Makes it equal to another, whose values it then shares. */
  public void replaceWith(SubjectState other) {
    recordings.replaceWith(other.recordings);
    histories.replaceWith(other.histories);
    waiting.replaceWith(other.waiting);
    open.replaceWith(other.open);
    bases.replaceWith(other.bases);
    handovers.replaceWith(other.handovers);
    unread.replaceWith(other.unread);
    counters.replaceWith(other.counters);
  }

  /** Whether any frame of a recording has come through the engine. */
  public boolean knows(RecordingId id) {
    return recordings.get(key(id)) != null;
  }

  static String key(RecordingId id) {
    return id.session().length() + ":" + id.session() + "/" + id.name();
  }

  long count(String name) {
    return requireNonNullElse(counters.get(name), 0L);
  }

  /** Sets a counter, unless it is higher. */
  void raise(String name, long value) {
    counters.put(name, Math.max(value, count(name)));
  }

  void keep(String key, RecordingEngine recording) {
    recordings.put(key, recording);
    if (!recording.isOpen()) {
      open.remove(key);
      waiting.remove(key);
    }
  }
}
