package io.myolake.lakehouse.write;

import io.myolake.engine.internal.batch.Batch;
import io.myolake.engine.internal.batch.ColumnVector;
import io.myolake.engine.internal.batch.TableSpec;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.internal.FileContents;
import io.myolake.lakehouse.internal.damage.DamageNotes;
import io.myolake.lakehouse.internal.parquet.BatchRows;
import io.myolake.lakehouse.internal.parquet.FileLayout;
import io.myolake.lakehouse.internal.parquet.ParquetFile;
import io.myolake.lakehouse.internal.parquet.ReadRows;
import java.io.IOException;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.PartitionSpec;
import org.apache.iceberg.RewriteFiles;
import org.apache.iceberg.Table;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.io.CloseableIterable;
import org.apache.iceberg.types.Types;
import org.apache.iceberg.util.PartitionMap;
import org.jspecify.annotations.Nullable;

/**
 * Merges the small files of each partition into few that are sorted by time. A damaged one is
 * noted, and left as it is.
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

  private Compaction(Table table, PartitionSpec spec) {
    this.table = table;
    layout = new FileLayout(table, spec);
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
    PartitionMap<List<DataFile>> partitions = PartitionMap.create(table.specs());
    for (DataFile file : Lake.plan(table.newScan().includeColumnStats())) {
      if (file.fileSizeInBytes() < LARGE && !file.location().endsWith(FileName.FULL + ".parquet")) {
        partitions.computeIfAbsent(file.specId(), file.partition(), ArrayList::new).add(file);
      }
    }
    RewriteFiles rewrite = table.newRewrite();
    Map<Integer, Compaction> bySpec = new HashMap<>();

    for (List<DataFile> files : partitions.values()) {
      if (files.size() > 1) {
        files.removeIf(file -> DamageNotes.check(table, file).isPresent());
      }
      if (files.size() > 1) {
        bySpec
            .computeIfAbsent(
                files.get(0).specId(),
                id -> new Compaction(table, FileContents.spec(table, files.get(0))))
            .merge(files, rewrite);
      }
    }
    if (!bySpec.isEmpty()) {
      rewrite.validateFromSnapshot(table.currentSnapshot().snapshotId()).commit();
    }
  }

  private void merge(List<DataFile> files, RewriteFiles rewrite) throws IOException {
    files.sort(
        Comparator.comparingLong(this::earliest).thenComparing(DataFile::dataSequenceNumber));
    TableSpec<Record> declared = ReadRows.of(layout);
    Batch rows = new Batch(declared);
    for (int i = 0; i < files.size(); i++) {
      DataFile file = files.get(i);
      try (CloseableIterable<Record> read = Lake.rowsOf(table, file, table.schema())) {
        for (Record row : read) {
          rows.add(declared, row);
        }
      }
      rewrite.deleteFile(file);
      if (rows.bytes() >= BUDGET || i == files.size() - 1) {
        rewrite.addFile(
            ParquetFile.write(
                layout,
                file.partition(),
                byTime(rows),
                rows.bytes() >= BUDGET ? FileName.FULL : ""));
        rows = new Batch(declared);
      }
    }
  }

  private BatchRows byTime(Batch batch) {
    ColumnVector times = time == null ? null : batch.columns().get(time.name());
    BatchRows sorted = new BatchRows();
    IntStream.range(0, batch.size())
        .boxed()
        .sorted(
            Comparator.comparing(
                row ->
                    times != null && times.get(row) instanceof OffsetDateTime own
                        ? own
                        : OffsetDateTime.MIN))
        .forEach(row -> sorted.add(batch, row));
    return sorted;
  }

  private long earliest(DataFile file) {
    return time == null
        ? Long.MIN_VALUE
        : FileContents.least(table, file, time.name()).orElse(Long.MIN_VALUE);
  }
}
