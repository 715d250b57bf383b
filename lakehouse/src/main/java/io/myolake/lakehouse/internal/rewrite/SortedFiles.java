package io.myolake.lakehouse.internal.rewrite;

import io.myolake.engine.internal.batch.Batch;
import io.myolake.engine.internal.batch.ColumnVector;
import io.myolake.engine.internal.batch.TableSpec;
import io.myolake.lakehouse.internal.parquet.BatchRows;
import io.myolake.lakehouse.internal.parquet.FileLayout;
import io.myolake.lakehouse.internal.parquet.ParquetFile;
import io.myolake.lakehouse.internal.parquet.ReadRows;
import io.myolake.lakehouse.write.FileName;
import java.io.IOException;
import java.time.OffsetDateTime;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.PartitionKey;
import org.apache.iceberg.Schema;
import org.apache.iceberg.data.InternalRecordWrapper;
import org.apache.iceberg.data.Record;

/** Gathers rows that were read from a table, and writes them as files that are sorted by time. */
final class SortedFiles {
  /** In the name of a file that was merged from others of its partition. */
  static final String MERGED = "-merged";

  /**
   * The memory that the rows of one file may take, by a rough count. Reprocessing reads a file of
   * frames whole.
   */
  private static final long BUDGET = 48 << 20;

  private static final List<String> TIMES =
      List.of("start_time", "onset_time", "arrival_time", "created_time", "time");

  private final FileLayout layout;
  private final TableSpec<Record> declared;
  private final Consumer<DataFile> written;
  private final String note;
  private final PartitionKey key;
  private final InternalRecordWrapper wrapper;
  private final Map<PartitionKey, Batch> partitions = new LinkedHashMap<>();
  private long bytes;

  SortedFiles(FileLayout layout, String note, Consumer<DataFile> written) {
    this.layout = layout;
    this.note = note;
    this.written = written;
    declared = ReadRows.of(layout);
    key = new PartitionKey(layout.spec, layout.schema);
    wrapper = new InternalRecordWrapper(layout.schema.asStruct());
  }

  /** The column by which a table's rows are sorted. */
  static Optional<String> time(Schema schema) {
    return TIMES.stream().filter(name -> schema.findField(name) != null).findFirst();
  }

  void add(Record row) {
    key.partition(wrapper.wrap(row));
    Batch batch = partitions.get(key);
    if (batch == null) {
      batch = new Batch(declared);
      partitions.put(key.copy(), batch);
    }
    bytes += batch.add(declared, row);
  }

  /** Writes what it holds if that is enough. */
  void flushIfFull() throws IOException {
    if (bytes >= BUDGET) {
      flush();
    }
  }

  void flush() throws IOException {
    for (Map.Entry<PartitionKey, Batch> partition : partitions.entrySet()) {
      Batch rows = partition.getValue();
      written.accept(
          ParquetFile.write(
              layout,
              partition.getKey(),
              byTime(rows),
              note + (rows.bytes() >= BUDGET ? FileName.FULL : "")));
    }
    partitions.clear();
    bytes = 0;
  }

  private BatchRows byTime(Batch batch) {
    ColumnVector times = time(layout.schema).map(batch.columns()::get).orElse(null);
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
}
