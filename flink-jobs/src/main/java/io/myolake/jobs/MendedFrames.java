package io.myolake.jobs;

import io.myolake.engine.internal.StateRepair;
import io.myolake.engine.internal.SubjectState;
import io.myolake.engine.internal.table.RejectTable;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.internal.damage.FramesLeft;
import io.myolake.lakehouse.internal.study.MendedNames;
import io.myolake.schemas.Frame;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * Keeps a subject's state in line with what mending has done, and decides on the frames that still
 * come under a mended name.
 */
final class MendedFrames {
  private final StateRepair state;

  /** A recording that mending has stored, and the frames that it has. */
  record Stored(Recording recording, FramesLeft frames) {
    static Optional<Stored> of(Lake lake, RecordingId id) throws IOException {
      StoredRecording stored = StoredRecording.ofSubjects(lake, List.of(id)).get(id);
      return stored == null
          ? Optional.empty()
          : Optional.of(new Stored(stored.recording(), FramesLeft.of(lake, id)));
    }
  }

  /** The state stands for the subject whose message is being processed. */
  MendedFrames(SubjectState state) {
    this.state = new StateRepair(state);
  }

  /**
   * Ends the processing of a recording whose rows are mending's now. One that was run again since
   * goes on.
   */
  void close(RecordingId id, MendedNames.Name name) {
    if (name.isHeld() || name.isStored() || state.series(id).filter(name::isRetired).isPresent()) {
      state.close(id);
    }
  }

  /** The row of rejects for a frame that must stay out. */
  Optional<RejectTable.Row> refusal(
      MendedNames.Name name, Frame frame, FrameMessage message, Instant arrival) {
    RecordingId id = frame.recording().id();
    return name.refusal(frame.series())
        .map(
            row ->
                row.state() == MendedNames.State.REMOVED
                    ? RejectTable.Row.dropped(
                        id.study(),
                        arrival,
                        message.place(),
                        "Its recording has been removed, so nothing of it is kept")
                    : new RejectTable.Row(
                        id.study(),
                        id.subject(),
                        null,
                        arrival,
                        null,
                        message.rejected(
                            row.mending() == null
                                ? "Its recording has been edited since it was sent: see amendments"
                                : "Its recording was being edited when it came")));
  }

  /**
   * Comes before a frame that is not refused, and says whether the state must first {@link #adopt}
   * its recording.
   */
  boolean lacks(RecordingId id, MendedNames.Name name) {
    if (state.series(id).filter(name::isRetired).isPresent()) {
      state.forget(id);
    }
    close(id, name);
    return name.isStored() && state.series(id).isEmpty();
  }

  void adopt(Stored stored) {
    state.adopt(stored.recording, stored.frames.series(), stored.frames.numbers());
  }

  /** A frame from before the mending, which is read again after a restore, had a number then. */
  void passOver() {
    state.skipTo(state.nextFrame() + 1);
  }
}
