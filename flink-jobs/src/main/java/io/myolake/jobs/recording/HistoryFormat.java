package io.myolake.jobs.recording;

import io.myolake.jobs.internal.StoredAs;
import io.myolake.jobs.internal.UnknownVersionException;
import io.myolake.jobs.state.Format;
import io.myolake.signal.correction.History;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** What correction knows of a subject's stream, in checkpoints. */
@StoredAs("history")
public final class HistoryFormat implements Format<History> {
  private static final long serialVersionUID = 1L;

  @Override
  public Class<History> type() {
    return History.class;
  }

  @Override
  public int version() {
    return History.VERSION;
  }

  @Override
  public void write(History history, DataOutput out) throws IOException {
    history.write(out);
  }

  @Override
  public History read(int version, DataInput in) throws IOException {
    return switch (version) {
      case 1, 2 -> History.read(in);
      default -> throw new UnknownVersionException(type(), version);
    };
  }
}
