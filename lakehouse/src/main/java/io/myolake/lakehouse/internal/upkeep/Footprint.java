package io.myolake.lakehouse.internal.upkeep;

import io.myolake.engine.internal.batch.TableSpec;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.internal.FileContents;
import io.myolake.lakehouse.internal.PresentTables;
import io.myolake.lakehouse.internal.schema.TableSpecs;
import io.myolake.lakehouse.internal.storage.WarehouseIo;
import io.myolake.schemas.Micros;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.Snapshot;
import org.apache.iceberg.SnapshotSummary;
import org.apache.iceberg.Table;
import org.apache.iceberg.expressions.Expressions;
import org.jspecify.annotations.Nullable;

/** What a lake's tables and datasets take, by their metadata alone. */
public final class Footprint {
  private static final int WEEK = 7;
  private static final String TAG = "dataset-";

  private Footprint() {}

  /** From each table that has rows to its bytes, the largest first. */
  public static Map<String, Long> tables(Lake lake) {
    Map<String, Long> bytes = new LinkedHashMap<>();
    PresentTables.of(lake).stream()
        .map(name -> Map.entry(name.toString(), bytes(lake.table(name).currentSnapshot())))
        .filter(each -> each.getValue() > 0)
        .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
        .forEach(each -> bytes.put(each.getKey(), each.getValue()));
    return bytes;
  }

  private static long bytes(@Nullable Snapshot snapshot) {
    return snapshot == null
        ? 0
        : Long.parseLong(
            snapshot.summary().getOrDefault(SnapshotSummary.TOTAL_FILE_SIZE_PROP, "0"));
  }

  /**
   * From each dataset to the bytes of the files that it keeps and their table no longer has.
   * Several may keep one file.
   */
  public static Map<String, Long> pins(Lake lake) throws IOException {
    Map<String, Long> pins = new TreeMap<>();
    for (LakeTable name : PresentTables.of(lake)) {
      Table table = lake.table(name);
      List<String> tags =
          table.refs().keySet().stream().filter(ref -> ref.startsWith(TAG)).toList();
      Set<String> present =
          tags.isEmpty()
              ? Set.of()
              : Lake.plan(table.newScan()).stream()
                  .map(DataFile::location)
                  .collect(Collectors.toSet());
      for (String tag : tags) {
        pins.merge(
            tag.substring(TAG.length()),
            Lake.plan(table.newScan().useRef(tag)).stream()
                .filter(file -> !present.contains(file.location()))
                .mapToLong(DataFile::fileSizeInBytes)
                .sum(),
            Long::sum);
      }
    }
    return pins;
  }

  /** Of the signals that were recorded in the last week, over the days since the first of them. */
  public static long dailyBytes(Lake lake, Instant now) throws IOException {
    long bytes = 0;
    long first = Micros.of(now);
    for (LakeTable name : PresentTables.of(lake)) {
      if (TableSpecs.of(name).partitioning() == TableSpec.Partitioning.SUBJECT_AND_DAY) {
        Table table = lake.table(name);
        for (DataFile file :
            Lake.plan(
                table
                    .newScan()
                    .includeColumnStats(List.of("start_time"))
                    .filter(
                        Expressions.greaterThan(
                            "start_time", Micros.of(now.minus(Duration.ofDays(WEEK))))))) {
          bytes += file.fileSizeInBytes();
          first = Math.min(first, FileContents.most(table, file, "start_time").orElse(first));
        }
      }
    }
    return bytes / Math.min(WEEK, 1 + Duration.between(Micros.toInstant(first), now).toDays());
  }

  /** Empty unless the tables are on a disk of this computer. */
  public static Optional<Long> freeBytes(Lake lake) {
    Table frames = lake.table(LakeTable.FRAMES);
    return WarehouseIo.of(frames)
        .path(frames.location())
        .map(folder -> folder.toFile().getUsableSpace());
  }
}
