package io.myolake.lakehouse.write;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.TableRow;
import io.myolake.lakehouse.internal.RowFilter;
import io.myolake.lakehouse.internal.SameThreadExecutor;
import io.myolake.lakehouse.internal.parquet.BatchRecords;
import io.myolake.lakehouse.internal.parquet.FileLayout;
import io.myolake.lakehouse.internal.parquet.ParquetFile;
import io.myolake.lakehouse.internal.parquet.ParquetRows;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.OverwriteFiles;
import org.apache.iceberg.PartitionKey;
import org.apache.iceberg.Table;
import org.apache.iceberg.data.GenericRecord;
import org.apache.iceberg.data.InternalRecordWrapper;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.expressions.Expression;
import org.apache.iceberg.io.CloseableIterable;
import org.jspecify.annotations.Nullable;

/** Rows to add to one table and to drop from it, which readers see all at once or not at all. */
public final class Change {
  private static final int MOST_HELD = 50_000;

  private final Lake lake;
  private final LakeTable name;
  private final Table table;
  private final FileLayout layout;
  private final GenericRecord blank;
  private final PartitionKey key;
  private final InternalRecordWrapper wrapper;
  private final Map<PartitionKey, List<Record>> waiting = new LinkedHashMap<>();
  private int held;

  final List<DataFile> added = new ArrayList<>();
  final List<DataFile> removed = new ArrayList<>();

  public Change(Lake lake, LakeTable name) {
    this.lake = lake;
    this.name = name;
    table = lake.table(name);
    layout = new FileLayout(table);
    blank = GenericRecord.create(layout.schema);
    key = new PartitionKey(layout.spec, layout.schema);
    wrapper = new InternalRecordWrapper(table.schema().asStruct());
  }

  /** A row that is being filled. */
  public final class Row {
    private final Record record = blank.copy();

    private Row() {}

    /** Sets a column. Times are instants, and bytes an array. */
    public Row with(String column, @Nullable Object value) {
      record.setField(
          column,
          value instanceof Instant time
              ? BatchRecords.time(time.truncatedTo(ChronoUnit.MICROS))
              : value instanceof byte[] bytes ? ByteBuffer.wrap(bytes) : value);
      return this;
    }

    /** Makes it part of the change. */
    public Change add() {
      return Change.this.add(record);
    }
  }

  /** Begins a row. */
  public Row row() {
    return new Row();
  }

  /** Begins a row of a subject, or of a whole study if the subject is null. */
  public Row row(String study, @Nullable String subject) {
    return row().with("study", study).with("subject", subject);
  }

  /** Adds a row that was read from this table. */
  public Change add(Record row) {
    key.partition(wrapper.wrap(row));
    waiting.computeIfAbsent(key.copy(), partition -> new ArrayList<>()).add(row);
    if (++held == MOST_HELD) {
      flush();
    }
    return this;
  }

  void flush() {
    try {
      for (Map.Entry<PartitionKey, List<Record>> rows : waiting.entrySet()) {
        added.add(ParquetFile.write(layout, rows.getKey(), rows.getValue()));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    waiting.clear();
    held = 0;
  }

  /**
   * Drops some of the rows that the table has now. Call it once for any file.
   *
   * @param files what they all match, which narrows the search
   * @param columns those that {@code unwanted} reads
   */
  public Change drop(Expression files, Collection<String> columns, Predicate<TableRow> unwanted)
      throws IOException {
    Set<String> read = new HashSet<>(columns);
    read.addAll(RowFilter.columns(table, files));
    Predicate<Record> dropped = new RowFilter(files).and(row -> unwanted.test(new TableRow(row)));
    for (DataFile file : lake.plan(name, files)) {
      long count = 0;
      try (CloseableIterable<Record> rows =
          ParquetRows.checked(table, file, table.schema().select(read), files)) {
        for (Record row : rows) {
          count += dropped.test(row) ? 1 : 0;
        }
      }
      if (count > 0) {
        removed.add(file);
      }
      if (count > 0 && count < file.recordCount()) {
        added.add(ParquetFile.rewrite(table, file, dropped.negate()));
      }
    }
    return this;
  }

  /** Commits it. It fails if another has rewritten a file from which rows are dropped. */
  public void commit() throws IOException {
    // So that upkeep does not take a new file for an orphan.
    Closeable lease = lake.leases().take();
    try (lease) {
      flush();
      overwrite();
    }
  }

  private void overwrite() {
    if (!added.isEmpty() || !removed.isEmpty()) {
      OverwriteFiles overwrite = SameThreadExecutor.runs(table.newOverwrite());
      removed.forEach(overwrite::deleteFile);
      added.forEach(overwrite::addFile);
      if (!removed.isEmpty()) {
        overwrite
            .validateFromSnapshot(table.currentSnapshot().snapshotId())
            .validateNoConflictingDeletes();
      }
      overwrite.commit();
    }
  }

  LakeTable name() {
    return name;
  }

  Table table() {
    return table;
  }
}
