package io.myolake.jobs.state;

import io.myolake.jobs.internal.StoredAs;
import io.myolake.jobs.internal.UnknownVersionException;
import io.myolake.lakehouse.write.Commit;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** Commits, on their way to the committer and in its state. */
@StoredAs("commit")
public final class CommitFormat implements Format<Commit> {
  private static final long serialVersionUID = 1L;

  @Override
  public Class<Commit> type() {
    return Commit.class;
  }

  @Override
  public int version() {
    return 1;
  }

  @Override
  public void write(Commit commit, DataOutput out) throws IOException {
    commit.write(out);
  }

  @Override
  public Commit read(int version, DataInput in) throws IOException {
    return switch (version) {
      case 1 -> Commit.read(in);
      default -> throw new UnknownVersionException(type(), version);
    };
  }
}
