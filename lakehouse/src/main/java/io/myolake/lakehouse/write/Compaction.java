package io.myolake.lakehouse.write;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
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

  private static final int OBJECT_BYTES = 40;
  private static final List<String> TIMES =
      List.of("start_time", "onset_time", "arrival_time", "created_time", "time");

  private final Table table;
  private final Types.@Nullable NestedField time;

  private Compaction(Table table) {
    this.table = table;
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
      for (List<DataFile> files : partitions.values()) {
        new Compaction(table).merge(files, rewrite);
      }
      rewrite.commit();
    }
  }

  private void merge(List<DataFile> files, RewriteFiles rewrite) throws IOException {
    files.sort(
        Comparator.comparingLong(this::earliest).thenComparing(DataFile::dataSequenceNumber));
    List<Record> rows = new ArrayList<>();
    long bytes = 0;
    for (int i = 0; i < files.size(); i++) {
      DataFile file = files.get(i);
      try (CloseableIterable<Record> read = Lake.rowsOf(table, file, table.schema())) {
        for (Record row : read) {
          RowWriter.unbox(row);
          rows.add(row);
          bytes += size(row);
        }
      }
      rewrite.deleteFile(file);
      if (bytes >= BUDGET || i == files.size() - 1) {
        if (time != null) {
          rows.sort(
              Comparator.comparing(
                  row ->
                      Objects.requireNonNullElse(
                          (OffsetDateTime) row.getField(time.name()), OffsetDateTime.MIN)));
        }
        rewrite.addFile(
            DataFiles.write(table, file.partition(), rows, bytes >= BUDGET ? FileName.FULL : ""));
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

  private static long size(@Nullable Object value) {
    long bytes = value == null ? Integer.BYTES : OBJECT_BYTES;
    if (value instanceof Record record) {
      for (int i = 0; i < record.size(); i++) {
        bytes += size(record.get(i));
      }
    } else if (value instanceof FloatList floats) {
      bytes += (long) Float.BYTES * floats.size();
    } else if (value instanceof Collection<?> items) {
      bytes += items.stream().mapToLong(Compaction::size).sum();
    } else if (value instanceof Map<?, ?> map) {
      bytes += size(map.keySet()) + size(map.values());
    } else if (value instanceof ByteBuffer buffer) {
      bytes += buffer.remaining();
    } else if (value instanceof String text) {
      bytes += text.length();
    }
    return bytes;
  }
}
