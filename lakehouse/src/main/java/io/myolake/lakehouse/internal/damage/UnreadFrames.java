package io.myolake.lakehouse.internal.damage;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.StoredFrames;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.FileContents;
import io.myolake.lakehouse.internal.FrameReplay;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.Table;

/**
 * What a replay of a subject's frames had to leave out.
 *
 * @param recordings those that the damaged files may have frames of
 * @param nextArrival a number above those of all such frames, as far as the files' bounds say
 */
public record UnreadFrames(Set<RecordingId> recordings, long nextArrival) {
  private static final System.Logger LOG = System.getLogger(UnreadFrames.class.getName());

  /** As {@link StoredFrames#replay}, but it notes each damaged file and goes on. */
  public static UnreadFrames replay(Lake lake, Subject subject, long from, StoredFrames.Sink sink)
      throws IOException {
    Table table = lake.table(LakeTable.FRAMES);
    List<DataFile> damaged = new ArrayList<>();
    FrameReplay.run(
        lake,
        subject,
        from,
        sink,
        (file, error) -> {
          LOG.log(System.Logger.Level.WARNING, error.getMessage());
          DamageNotes.note(table, file, error.reason());
          damaged.add(file);
        });
    Set<RecordingId> recordings = new HashSet<>();
    for (DataFile file : damaged) {
      HeldRecordings.of(lake, LakeTable.FRAMES, file).stream()
          .filter(id -> Subject.of(id).equals(subject))
          .forEach(recordings::add);
    }
    return new UnreadFrames(
        recordings,
        damaged.stream()
            .mapToLong(file -> FileContents.most(table, file, "arrival").orElse(-1) + 1)
            .max()
            .orElse(0));
  }
}
