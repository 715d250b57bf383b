package io.myolake.lakehouse.internal.parquet;

import com.github.luben.zstd.ZstdCompressCtx;
import io.myolake.engine.internal.batch.Batch;
import io.myolake.engine.internal.batch.TableSpec;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.internal.storage.Spares;
import io.myolake.lakehouse.internal.storage.WarehouseIo;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.FileFormat;
import org.apache.iceberg.StructLike;
import org.apache.iceberg.Table;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.data.parquet.GenericParquetWriter;
import org.apache.iceberg.io.CloseableIterable;
import org.apache.iceberg.parquet.ParquetUtil;
import org.apache.iceberg.parquet.ParquetValueWriter;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.ColumnWriteStore;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.ColumnChunkPageWriteStore;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.hadoop.metadata.ParquetMetadata;
import org.apache.parquet.io.DelegatingPositionOutputStream;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes one data file with Parquet's own classes. Iceberg's builder would read Hadoop's
 * configuration for each, which takes longer than a live band's rows.
 */
public final class ParquetFile implements Closeable {
  private static final int STATISTICS_BYTES = 256;

  private final FileLayout layout;
  private final @Nullable StructLike partition;
  private final String location;
  private final FileChecksum.Output out;
  private final ParquetFileWriter file;
  private final ParquetValueWriter<Record> values;
  private final ZstdCompressCtx zstd = new ZstdCompressCtx().setLevel(1);

  private ParquetFile(FileLayout layout, @Nullable StructLike partition, String note)
      throws IOException {
    this.layout = layout;
    this.partition = partition;
    location = DataFileNames.next(layout, partition, note);
    values = GenericParquetWriter.create(layout.otherSchema, layout.otherType);
    out = new FileChecksum.Output(location, layout.table.io().newOutputFile(location).create());
    file =
        new ParquetFileWriter(
            new Target(),
            layout.type,
            ParquetFileWriter.Mode.CREATE,
            Long.MAX_VALUE,
            0,
            STATISTICS_BYTES,
            STATISTICS_BYTES,
            true);
    file.start();
  }

  /** There must be a row. The note becomes part of the file's name. */
  public static DataFile write(
      FileLayout layout, @Nullable StructLike partition, BatchRows rows, String note)
      throws IOException {
    try (ParquetFile file = new ParquetFile(layout, partition, note)) {
      int first = 0;
      long bytes = 0;
      for (int place = 0; place < rows.size(); place++) {
        if (bytes > layout.rowGroupBytes) {
          file.add(rows, first, place);
          first = place;
          bytes = 0;
        }
        bytes += rows.batch(place).bytes(rows.row(place));
      }
      file.add(rows, first, rows.size());
      return file.finish();
    }
  }

  /** The same for rows as they are read. */
  public static DataFile write(
      FileLayout layout, @Nullable StructLike partition, Iterable<Record> rows) throws IOException {
    TableSpec<Record> table = ReadRows.of(layout);
    try (ParquetFile file = new ParquetFile(layout, partition, "")) {
      Batch group = new Batch(table);
      for (Record row : rows) {
        if (group.bytes() > layout.rowGroupBytes) {
          file.add(BatchRows.of(group), 0, group.size());
          group = new Batch(table);
        }
        group.add(table, row);
      }
      file.add(BatchRows.of(group), 0, group.size());
      return file.finish();
    }
  }

  /**
   * Writes a file anew with some of its rows, of which there must be one, in the same partition.
   */
  public static DataFile rewrite(Table table, DataFile file, Predicate<Record> kept)
      throws IOException {
    try (CloseableIterable<Record> rows = Lake.rowsOf(table, file, table.schema())) {
      return write(
          FileLayout.like(table, file), file.partition(), CloseableIterable.filter(rows, kept));
    }
  }

  /** Adds the rows from one place up to another as a row group, which must not be empty. */
  private void add(BatchRows rows, int first, int end) throws IOException {
    IntStream.range(first, end).mapToObj(rows::batch).distinct().forEach(this::requireColumns);
    try (ColumnChunkPageWriteStore pages =
            new ColumnChunkPageWriteStore(
                new Compressor(),
                layout.type,
                layout.properties.getAllocator(),
                STATISTICS_BYTES,
                true);
        ColumnWriteStore columns = layout.properties.newColumnWriteStore(layout.otherType, pages)) {
      values.setColumnStore(columns);
      BatchRecords others = new BatchRecords(layout.otherSchema);
      for (int place = first; place < end; place++) {
        values.write(0, others.get(rows.batch(place), rows.row(place)));
        columns.endRecord();
      }
      columns.flush();
      for (int i = 0; i < layout.lists.size(); i++) {
        new FloatPages(rows, layout.lists.get(i))
            .write(first, end, layout.listColumns.get(i), pages);
      }
      file.startBlock(end - first);
      pages.flushToFileWriter(file);
      file.endBlock();
    }
  }

  /** Or their values would be dropped. */
  private void requireColumns(Batch batch) {
    for (String name : batch.columns().keySet()) {
      if (layout.schema.asStruct().field(name) == null) {
        throw new IllegalStateException(
            "Cannot write the column " + name + ": " + layout.table.name() + " lacks it");
      }
    }
  }

  /** Returns when the file is stored. */
  private DataFile finish() throws IOException {
    out.holdBack();
    file.end(Map.of());
    long size = out.finish();
    Optional<Path> path = WarehouseIo.of(layout.table).path(location);
    if (layout.hasSpares && path.isPresent()) {
      Spares.make(path.get());
    }
    ParquetMetadata footer = file.getFooter();
    org.apache.iceberg.DataFiles.Builder described =
        org.apache.iceberg.DataFiles.builder(layout.spec)
            .withPath(location)
            .withFormat(FileFormat.PARQUET)
            .withFileSizeInBytes(size)
            .withMetrics(ParquetUtil.footerMetrics(footer, values.metrics(), layout.metrics))
            .withSplitOffsets(ParquetUtil.getSplitOffsets(footer));
    return (partition == null || layout.spec.isUnpartitioned()
            ? described
            : described.withPartition(partition))
        .build();
  }

  @Override
  public void close() throws IOException {
    try (zstd) {
      out.close();
    }
  }

  static byte[] array(BytesInput bytes) throws IOException {
    ByteArrayOutputStream all = new ByteArrayOutputStream((int) bytes.size());
    bytes.writeAllTo(all);
    return all.toByteArray();
  }

  /** One context for all pages: Parquet's own makes one for each. */
  private final class Compressor implements CompressionCodecFactory.BytesInputCompressor {
    @Override
    public BytesInput compress(BytesInput bytes) throws IOException {
      return BytesInput.from(zstd.compress(array(bytes)));
    }

    @Override
    public CompressionCodecName getCodecName() {
      return CompressionCodecName.ZSTD;
    }

    @Override
    public void release() {}
  }

  private final class Target implements OutputFile {
    @Override
    public PositionOutputStream create(long blockSize) {
      return new DelegatingPositionOutputStream(out) {
        @Override
        public long getPos() {
          return out.position();
        }

        /** The stream stays open, for its checksum. */
        @Override
        public void close() {}
      };
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSize) {
      return create(blockSize);
    }

    @Override
    public boolean supportsBlockSize() {
      return false;
    }

    @Override
    public long defaultBlockSize() {
      return 0;
    }
  }
}
