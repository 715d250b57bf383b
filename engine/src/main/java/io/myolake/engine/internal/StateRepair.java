package io.myolake.engine.internal;

import static java.util.Objects.requireNonNull;

import io.myolake.engine.internal.batch.RowSink;
import io.myolake.schemas.Micros;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.internal.SequenceRanges;
import java.time.Instant;
import java.util.Collection;
import java.util.Optional;

/**
 * Changes a subject's state where stored frames have been lost or mended, or cannot be read. It
 * gives no rows.
 */
public final class StateRepair {
  private final SubjectState state;

  /**
   * The frames of a recording from one number up to another, which were found to be lost at some
   * time.
   */
  public record LostFrames(RecordingId id, long first, long end, Instant found) {}

  public StateRepair(SubjectState state) {
    this.state = state;
  }

  /** The number that the subject's next frame gets. */
  public long nextFrame() {
    return state.count(SubjectState.FRAMES);
  }

  /** Leaves out the numbers below this one. */
  public void skipTo(long number) {
    state.raise(SubjectState.FRAMES, number);
  }

  /** Lets lost frames be taken again when they come, once. Each loss counts only the first time. */
  public void lose(Collection<LostFrames> losses) {
    long known = state.count(SubjectState.REPAIRED);
    for (LostFrames loss : losses) {
      String key = SubjectState.key(loss.id);
      RecordingEngine recording = state.recordings().get(key);
      if (Micros.of(loss.found) > known && recording != null) {
        recording.stored().remove(loss.first, loss.end);
        state.recordings().put(key, recording);
      }
      state.raise(SubjectState.REPAIRED, Micros.of(loss.found));
    }
  }

  /**
   * Ends the processing of a recording of which it lacks frames that were once stored. Its rows are
   * in the tables, and frames that still come wait for reprocessing.
   */
  public void close(Recording stored, long arrival) {
    String key = SubjectState.key(stored.id());
    RecordingEngine recording = state.recordings().get(key);
    if (recording == null) {
      recording = RecordingEngine.closed(stored, 0);
      state.raise(SubjectState.ARRIVALS, arrival + 1);
    }
    close(key, recording);
  }

  /** Ends the processing of a recording, if it knows that. */
  public void close(RecordingId id) {
    RecordingEngine recording = state.recordings().get(SubjectState.key(id));
    if (recording != null && recording.isOpen()) {
      close(SubjectState.key(id), recording);
    }
  }

  /**
   * The numbering of the frames that it has of a recording; empty if it knows none of that name.
   */
  public Optional<Long> series(RecordingId id) {
    return Optional.ofNullable(state.recordings().get(SubjectState.key(id)))
        .map(RecordingEngine::series);
  }

  /** Frees the name of a recording. */
  public void forget(RecordingId id) {
    close(id);
    state.recordings().remove(SubjectState.key(id));
    foundAll(id);
  }

  /**
   * Takes on a recording that mending has stored, with some frames. More of them wait for
   * reprocessing.
   */
  public void adopt(Recording stored, long series, SequenceRanges numbers) {
    RecordingEngine recording = RecordingEngine.closed(stored, series);
    recording.stored().addAll(numbers);
    state.keep(SubjectState.key(stored.id()), recording);
  }

  private void close(String key, RecordingEngine recording) {
    HistoryChanges histories = new HistoryChanges(state.histories()::get);
    recording.stopWaiting(new FrameOutput(RowSink.NONE, Instant.EPOCH, histories, LiveModels.NONE));
    recording.giveUp();
    histories.changed().forEach(state.histories()::put);
    state.keep(key, recording);
  }

  /**
   * Notes that a damaged file may have more frames of a closed recording. Correction has not
   * learned from those, so the next recordings of its series are stale.
   */
  public void noteUnread(Recording stored, long arrival) {
    state.unread().put(SubjectState.key(stored.id()), arrival);
    state.bases().put(SeriesKeys.of(stored), "damaged");
  }

  public boolean hasUnread() {
    return state.unread().entries().iterator().hasNext();
  }

  public boolean isUnread(RecordingId id) {
    return state.unread().get(SubjectState.key(id)) != null;
  }

  /** Takes on the frames of such a recording that can be read by now. */
  public void found(Recording stored, long series, SequenceRanges numbers) {
    String key = SubjectState.key(stored.id());
    RecordingEngine recording = requireNonNull(state.recordings().get(key));
    if (recording.stored().end() == 0) {
      recording = RecordingEngine.closed(stored, series);
    }
    recording.stored().addAll(numbers);
    state.recordings().put(key, recording);
  }

  /** Notes that no damaged file can have more of them. */
  public void foundAll(RecordingId id) {
    state.unread().remove(SubjectState.key(id));
  }
}
