package io.myolake.jobs.internal;

import io.myolake.engine.internal.RecordingEngine;
import io.myolake.jobs.state.Format;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** The state of a recording in checkpoints. */
@StoredAs("recording")
public final class RecordingEngineFormat implements Format<RecordingEngine> {
  private static final long serialVersionUID = 1L;

  @Override
  public Class<RecordingEngine> type() {
    return RecordingEngine.class;
  }

  @Override
  public int version() {
    return RecordingEngine.VERSION;
  }

  @Override
  public void write(RecordingEngine state, DataOutput out) throws IOException {
    state.write(out);
  }

  @Override
  public RecordingEngine read(int version, DataInput in) throws IOException {
    if (version < 1 || version > version()) {
      throw new UnknownVersionException(type(), version);
    }
    return RecordingEngine.read(version, in);
  }
}
