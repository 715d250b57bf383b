package io.myolake.lakehouse.upkeep;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.internal.PresentTables;
import io.myolake.lakehouse.internal.damage.Scrub;
import io.myolake.lakehouse.internal.storage.Scratch;
import io.myolake.lakehouse.internal.storage.WarehouseIo;
import io.myolake.lakehouse.write.Compaction;
import io.myolake.lakehouse.write.Swap;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumMap;
import java.util.Map;
import java.util.stream.StreamSupport;
import org.apache.iceberg.Snapshot;
import org.apache.iceberg.Table;
import org.apache.iceberg.exceptions.ValidationException;
import org.apache.iceberg.io.FileInfo;

/**
 * Compacts the tables, checks a share of their files, and removes what nobody needs. It may run
 * beside the live job and readers, but not beside anything else that writes.
 */
public final class Upkeep {
  private static final int FEW_MANIFESTS = 4;

  /** A file's time is taken from a coarser clock. */
  private static final Duration CLOCK_SLACK = Duration.ofMillis(50);

  /** An object's is in whole seconds, and from another computer's clock. */
  private static final Duration STORE_CLOCK_SLACK = Duration.ofMinutes(15);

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
    Swap.finish(lake);
    for (LakeTable name : PresentTables.of(lake)) {
      Compaction.run(lake, name);
      mergeManifests(lake.table(name));
      Scrub.run(lake, name);
    }
    // Readers who come from here on see no snapshot before these, and the others are waited for.
    long since = System.currentTimeMillis() - keep.toMillis();
    Map<LakeTable, Long> oldest = new EnumMap<>(LakeTable.class);
    for (LakeTable name : PresentTables.of(lake)) {
      oldest.put(
          name,
          StreamSupport.stream(lake.table(name).snapshots().spliterator(), false)
              .mapToLong(Snapshot::timestampMillis)
              .filter(millis -> millis <= since)
              .max()
              .orElse(0));
    }
    boolean inStore = lake.table(LakeTable.FRAMES).location().startsWith("s3");
    long settled = Instant.now().minus(inStore ? STORE_CLOCK_SLACK : CLOCK_SLACK).toEpochMilli();
    if (!lake.leases().await(patience)) {
      return false;
    }
    for (Map.Entry<LakeTable, Long> table : oldest.entrySet()) {
      SnapshotExpiry.run(lake, table.getKey(), table.getValue(), settled);
    }
    Scratch.clear(lake.address());
    return true;
  }

  private static void mergeManifests(Table table) {
    Snapshot current = table.currentSnapshot();
    if (current != null && current.dataManifests(table.io()).size() > FEW_MANIFESTS) {
      try {
        table.rewriteManifests().clusterBy(file -> 0).commit();
      } catch (ValidationException e) {
        // A commit of the live job has merged them first.
      }
    }
  }
}
