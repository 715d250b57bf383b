package io.myolake.lakehouse.write;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.RewriteFiles;
import org.apache.iceberg.Table;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.io.CloseableIterable;
import org.apache.iceberg.types.Conversions;
import org.apache.iceberg.types.Types;
import org.apache.iceberg.util.StructLikeMap;
import org.jspecify.annotations.Nullable;

/**
 * Merges the small files of each partition, which is a subject's, into few that are sorted by time.
 */
public final class Compaction {
  /**
   * The memory that the rows of one file may take, by a rough count. Reprocessing reads a file of
   * frames whole.
   */
  private static final long BUDGET = 48 << 20;

  /** A file of this size is left as it is. */
  private static final long LARGE = 16 << 20;

  private static final List<String> TIMES =
      List.of("start_time", "onset_time", "arrival_time", "created_time", "time");

  private final Table table;
  private final FileLayout layout;
  private final Types.@Nullable NestedField time;

  private Compaction(Table table) {
    this.table = table;
    layout = new FileLayout(table);
    time =
        TIMES.stream()
            .map(table.schema()::findField)
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(null);
  }

  /** Rows that the live job appends meanwhile are left for the next time. */
  public static void run(Lake lake, LakeTable name) throws IOException {
    Table table = lake.table(name);
    StructLikeMap<List<DataFile>> partitions = StructLikeMap.create(table.spec().partitionType());
    for (DataFile file : Lake.plan(table.newScan().includeColumnStats())) {
      if (file.fileSizeInBytes() < LARGE && !file.location().endsWith(FileName.FULL + ".parquet")) {
        partitions.computeIfAbsent(file.partition(), partition -> new ArrayList<>()).add(file);
      }
    }
    partitions.values().removeIf(files -> files.size() < 2);
    if (!partitions.isEmpty()) {
      RewriteFiles rewrite =
          table.newRewrite().validateFromSnapshot(table.currentSnapshot().snapshotId());
      Compaction compaction = new Compaction(table);
      for (List<DataFile> files : partitions.values()) {
        compaction.merge(files, rewrite);
      }
      rewrite.commit();
    }
  }

  private void merge(List<DataFile> files, RewriteFiles rewrite) throws IOException {
    files.sort(
        Comparator.comparingLong(this::earliest).thenComparing(DataFile::dataSequenceNumber));
    List<PackedRow> rows = new ArrayList<>();
    long bytes = 0;
    for (int i = 0; i < files.size(); i++) {
      DataFile file = files.get(i);
      try (CloseableIterable<Record> read = Lake.rowsOf(table, file, table.schema())) {
        for (Record row : read) {
          PackedRow packed =
              PackedRow.of(layout, row, rows.isEmpty() ? null : rows.get(rows.size() - 1));
          rows.add(packed);
          bytes += packed.bytes();
        }
      }
      rewrite.deleteFile(file);
      if (bytes >= BUDGET || i == files.size() - 1) {
        if (time != null) {
          rows.sort(
              Comparator.comparing(
                  row ->
                      Objects.requireNonNullElse(
                          (OffsetDateTime) row.others().getField(time.name()),
                          OffsetDateTime.MIN)));
        }
        rewrite.addFile(
            ParquetFile.write(
                layout, file.partition(), rows, bytes >= BUDGET ? FileName.FULL : ""));
        rows.clear();
        bytes = 0;
      }
    }
  }

  private long earliest(DataFile file) {
    ByteBuffer bound =
        time == null || file.lowerBounds() == null ? null : file.lowerBounds().get(time.fieldId());
    return bound == null
        ? Long.MIN_VALUE
        : Conversions.<Long>fromByteBuffer(Types.TimestampType.withZone(), bound);
  }
}
