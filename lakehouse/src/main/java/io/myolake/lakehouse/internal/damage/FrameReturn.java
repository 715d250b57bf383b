package io.myolake.lakehouse.internal.damage;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.TableRow;
import io.myolake.lakehouse.internal.storage.WarehouseIo;
import io.myolake.lakehouse.write.Change;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.Table;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.io.CloseableIterable;

/** Stores the frames of a recording that the lake lacks, from files outside it. */
public final class FrameReturn {
  private FrameReturn() {}

  /**
   * Gives how many there were. If they had been given up as lost, the next repair derives the
   * recording's rows again.
   */
  public static long run(Lake lake, RecordingId id, List<DataFile> files) throws IOException {
    Table table = lake.table(LakeTable.FRAMES);
    FramesLeft left = FramesLeft.of(lake, id);
    Change taken = new Change(lake, LakeTable.FRAMES);
    long count = 0;
    for (DataFile file : files) {
      try (CloseableIterable<Record> rows = Lake.rowsOf(table, file, table.schema())) {
        for (Record record : rows) {
          TableRow row = new TableRow(record);
          if (row.id().equals(id) && left.add(row)) {
            taken.add(record);
            count++;
          }
        }
      }
    }
    StoredRecording stored = StoredRecording.ofSubjects(lake, List.of(id)).get(id);
    if (count > 0 && stored != null && Loss.lackingFrames(lake).contains(id)) {
      Change losses = new Change(lake, LakeTable.LOSSES);
      new Loss(
              Subject.of(id),
              id,
              LakeTable.GAPS,
              stored.recipe(),
              null,
              WarehouseIo.name(files.get(0).location()),
              count,
              Instant.now().truncatedTo(ChronoUnit.MICROS))
          .addTo(losses);
      losses.commit();
    }
    taken.commit();
    return count;
  }
}
