package io.myolake.jobs.recording;

import io.myolake.jobs.internal.StoredAs;
import io.myolake.jobs.state.Format;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** The state of a recording in checkpoints. Its version also covers the state of {@code signal}. */
@StoredAs("recording")
public final class RecordingFormat implements Format<RecordingState> {
  private static final long serialVersionUID = 1L;

  @Override
  public Class<RecordingState> type() {
    return RecordingState.class;
  }

  @Override
  public int version() {
    return RecordingState.VERSION;
  }

  @Override
  public void write(RecordingState state, DataOutput out) throws IOException {
    state.write(out);
  }

  @Override
  public RecordingState read(int version, DataInput in) throws IOException {
    return RecordingState.read(version, in);
  }
}
