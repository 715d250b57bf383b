package io.myolake.jobs.reprocess;

import io.myolake.jobs.state.Format;
import io.myolake.schemas.RecordingId;
import io.myolake.signal.Stored;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;

/**
 * The recordings of one subject that are to be processed anew.
 *
 * @param recordings must be whole
 */
record SubjectRecordings(List<RecordingId> recordings) {

  /** Work on its way from the source. */
  static final class Wire implements Format<SubjectRecordings> {
    private static final long serialVersionUID = 1L;

    @Override
    public Class<SubjectRecordings> type() {
      return SubjectRecordings.class;
    }

    @Override
    public int version() {
      return 1;
    }

    @Override
    public void write(SubjectRecordings work, DataOutput out) throws IOException {
      Stored.writeAll(
          out,
          work.recordings,
          (id, to) -> {
            for (String name : List.of(id.study(), id.subject(), id.session(), id.name())) {
              to.writeUTF(name);
            }
          });
    }

    @Override
    public SubjectRecordings read(int version, DataInput in) throws IOException {
      return new SubjectRecordings(
          Stored.readAll(
              in,
              from ->
                  new RecordingId(from.readUTF(), from.readUTF(), from.readUTF(), from.readUTF())));
    }
  }
}
