package io.myolake.lakehouse.internal.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.Table;
import org.apache.iceberg.io.SeekableInputStream;
import org.apache.iceberg.parquet.ParquetSchemaUtil;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.Util;
import org.apache.parquet.format.converter.ParquetMetadataConverter;
import org.apache.parquet.schema.MessageType;

/**
 * A Parquet file's footer has no checksum, so it is held against what else is known of the file.
 */
final class ParquetFooter {
  static final byte[] MAGIC = "PAR1".getBytes(UTF_8);

  private ParquetFooter() {}

  /**
   * @throws IllegalArgumentException if the file has none that can be read
   */
  static FileMetaData read(SeekableInputStream in, long length) throws IOException {
    long start = FileChecksum.footer(in, length);
    require(start >= MAGIC.length && length - start < Integer.MAX_VALUE);
    require(
        Arrays.equals(bytes(in, 0, MAGIC.length), MAGIC)
            && Arrays.equals(bytes(in, length - MAGIC.length, MAGIC.length), MAGIC));
    byte[] bytes = bytes(in, start, length - FileChecksum.TAIL - start);
    ByteArrayInputStream rest = new ByteArrayInputStream(bytes);
    try {
      FileMetaData footer =
          Util.readFileMetaData(rest, Math.max(1 << 20, 16 * Math.min(bytes.length, 1 << 26)));
      require(rest.available() == 0);
      return footer;
    } catch (IOException | RuntimeException e) {
      throw new IllegalArgumentException("Invalid footer", e);
    }
  }

  static byte[] bytes(SeekableInputStream in, long from, long count) throws IOException {
    in.seek(from);
    return in.readNBytes(Math.toIntExact(count));
  }

  /**
   * @throws IllegalArgumentException if it does not describe this file
   */
  static void check(Table table, DataFile file, FileMetaData footer) {
    require(
        footer.getNum_rows() == file.recordCount()
            && footer.getRow_groups().stream().mapToLong(RowGroup::getNum_rows).sum()
                == file.recordCount());
    if (!DataFileNames.isOwn(file.location())) {
      return;
    }
    MessageType type;
    try {
      type =
          new ParquetMetadataConverter().fromParquetMetadata(footer).getFileMetaData().getSchema();
    } catch (IOException | RuntimeException e) {
      throw new IllegalArgumentException("Invalid footer", e);
    }
    checkColumns(table, type);
    // Myolake writes its columns one after the other, in the order of the schema.
    long next = MAGIC.length;
    for (RowGroup group : footer.getRow_groups()) {
      require(group.getColumnsSize() == type.getColumns().size() && group.getFile_offset() == next);
      for (int i = 0; i < group.getColumnsSize(); i++) {
        ColumnMetaData chunk = group.getColumns().get(i).getMeta_data();
        require(
            start(chunk) == next
                && chunk.getCodec() == CompressionCodec.ZSTD
                && chunk.getPath_in_schema().equals(List.of(type.getColumns().get(i).getPath())));
        next += chunk.getTotal_compressed_size();
      }
      require(group.getTotal_compressed_size() == next - group.getFile_offset());
    }
  }

  /**
   * They must be those of a version of the table. That cannot be known once another engine has
   * dropped old versions.
   */
  private static void checkColumns(Table table, MessageType type) {
    if (table.schemas().values().stream()
        .anyMatch(schema -> ParquetSchemaUtil.convert(schema, type.getName()).equals(type))) {
      return;
    }
    require(
        IntStream.rangeClosed(0, table.schema().schemaId())
            .anyMatch(id -> !table.schemas().containsKey(id)));
    require(type.getFields().stream().allMatch(field -> field.getId() != null));
  }

  static long start(ColumnMetaData chunk) {
    return chunk.getDictionary_page_offset() > 0
        ? Math.min(chunk.getDictionary_page_offset(), chunk.getData_page_offset())
        : chunk.getData_page_offset();
  }

  static void require(boolean holds) {
    if (!holds) {
      throw new IllegalArgumentException("Invalid Parquet file");
    }
  }
}
