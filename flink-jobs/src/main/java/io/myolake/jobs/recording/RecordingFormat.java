package io.myolake.jobs.recording;

import io.myolake.engine.internal.RecordingEngine;
import io.myolake.jobs.internal.RecordingEngineFormat;
import io.myolake.jobs.state.Format;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * The state of a recording in checkpoints.
 *
 * @deprecated processing has moved to the module engine. Store recordings with {@code
 *     io.myolake.runtime.StudyHome}
 */
@Deprecated
public final class RecordingFormat implements Format<RecordingState> {
  private static final long serialVersionUID = 1L;

  @Override
  public Class<RecordingState> type() {
    return RecordingState.class;
  }

  @Override
  public int version() {
    return RecordingEngine.VERSION;
  }

  @Override
  public void write(RecordingState state, DataOutput out) throws IOException {
    state.engine.write(out);
  }

  @Override
  public RecordingState read(int version, DataInput in) throws IOException {
    return new RecordingState(new RecordingEngineFormat().read(version, in));
  }
}
