package io.myolake.jobs;

import io.myolake.jobs.state.Format;
import io.myolake.lakehouse.write.Commit;
import io.myolake.signal.Stored;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;

/**
 * What a subtask tells the committer before a checkpoint. No snapshot holds any.
 *
 * @param whole false if messages from before the checkpoint still wait, so that it cannot pass
 * @param answers for {@link JobAnswers}: to withdrawals and mendings that it has taken on
 */
record CommitPart(long checkpoint, Commit commit, boolean whole, List<String> answers) {
  static final class Wire implements Format<CommitPart> {
    private static final long serialVersionUID = 1L;

    @Override
    public Class<CommitPart> type() {
      return CommitPart.class;
    }

    @Override
    public int version() {
      return 1;
    }

    @Override
    public void write(CommitPart part, DataOutput out) throws IOException {
      out.writeLong(part.checkpoint);
      part.commit.write(out);
      out.writeBoolean(part.whole);
      Stored.writeAll(out, part.answers, (key, to) -> to.writeUTF(key));
    }

    @Override
    public CommitPart read(int version, DataInput in) throws IOException {
      return new CommitPart(
          in.readLong(), Commit.read(in), in.readBoolean(), Stored.readAll(in, DataInput::readUTF));
    }
  }
}
