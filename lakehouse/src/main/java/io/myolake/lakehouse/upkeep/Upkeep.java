package io.myolake.lakehouse.upkeep;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.internal.PresentTables;
import io.myolake.lakehouse.internal.storage.WarehouseIo;
import io.myolake.lakehouse.internal.upkeep.UpkeepRounds;
import java.io.IOException;
import java.time.Duration;
import java.util.stream.StreamSupport;
import org.apache.iceberg.Table;
import org.apache.iceberg.io.FileInfo;

/**
 * Compacts the tables, checks a share of their files, and removes what nobody needs. It may run
 * beside the live job and readers, but not beside anything else that writes.
 */
public final class Upkeep {
  private Upkeep() {}

  /** What a lake takes on the disk. */
  public record Size(
      long dataFiles, long dataBytes, long metadataFiles, long metadataBytes, long snapshots) {
    /** Measures all tables. */
    public static Size of(Lake lake) {
      long[] data = new long[2];
      long[] metadata = new long[2];
      long snapshots = 0;
      for (LakeTable name : PresentTables.of(lake)) {
        Table table = lake.table(name);
        snapshots += StreamSupport.stream(table.snapshots().spliterator(), false).count();
        for (FileInfo file : WarehouseIo.of(table).list(table.location())) {
          long[] sums = file.location().endsWith(".parquet") ? data : metadata;
          sums[0]++;
          sums[1] += file.size();
        }
      }
      return new Size(data[0], data[1], metadata[0], metadata[1], snapshots);
    }
  }

  /**
   * Gives false if a reader has outlasted the patience, so that nothing was removed.
   *
   * @param keep each snapshot that has been current within this time stays
   */
  public static boolean run(Lake lake, Duration keep, Duration patience) throws IOException {
    return UpkeepRounds.thorough(lake, keep, patience);
  }
}
