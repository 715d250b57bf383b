package io.myolake.lakehouse.internal.parquet;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.Table;
import org.apache.iceberg.exceptions.NotFoundException;
import org.apache.iceberg.io.RangeReadable;
import org.apache.iceberg.io.SeekableInputStream;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;

/**
 * Fetches a data file's footer and some of its columns, by ranges, into a local file that has holes
 * for the rest.
 */
public final class ColumnRanges {
  /** A smaller file is quicker to fetch whole, and its checksum then covers all of it. */
  private static final long LEAST_BYTES = 1 << 20;

  private ColumnRanges() {}

  /**
   * It is false if the file should be fetched whole: it is small or another engine's, or a check
   * has failed.
   *
   * @param columns the ids of those that are wanted
   */
  public static boolean fetch(Table table, DataFile file, Set<Integer> columns, Path to)
      throws IOException {
    long length = file.fileSizeInBytes();
    if (length < LEAST_BYTES || !DataFileNames.isOwn(file.location())) {
      return false;
    }
    try (SeekableInputStream in = table.io().newInputFile(file.location(), length).newStream();
        FileChannel out = FileChannel.open(to, StandardOpenOption.WRITE)) {
      if (!(in instanceof RangeReadable store)) {
        return false;
      }
      put(out, ParquetFooter.MAGIC, 0);
      byte[] tail = read(store, length - FileChecksum.TAIL, FileChecksum.TAIL);
      long size =
          FileChecksum.TAIL
              + Integer.toUnsignedLong(
                  ByteBuffer.wrap(tail).order(ByteOrder.LITTLE_ENDIAN).getInt());
      ParquetFooter.require(size < length);
      put(out, read(store, length - size, size), length - size);
      FileMetaData footer;
      try (SeekableInputStream local =
          org.apache.iceberg.Files.localInput(to.toFile()).newStream()) {
        footer = ParquetFooter.read(local, length);
      }
      ParquetFooter.check(table, file, footer);
      Set<String> names =
          footer.getSchema().stream()
              .filter(field -> field.isSetField_id() && columns.contains(field.getField_id()))
              .map(SchemaElement::getName)
              .collect(Collectors.toSet());
      for (RowGroup group : footer.getRow_groups()) {
        List<ColumnMetaData> run = new ArrayList<>();
        for (ColumnChunk column : group.getColumns()) {
          if (names.contains(column.getMeta_data().getPath_in_schema().get(0))) {
            run.add(column.getMeta_data());
          } else {
            fetch(store, run, out);
          }
        }
        fetch(store, run, out);
      }
      return true;
    } catch (IllegalArgumentException | ArithmeticException | NotFoundException e) {
      return false;
    }
  }

  /** Takes neighbouring chunks in one request, checks their pages, and empties the list. */
  private static void fetch(RangeReadable store, List<ColumnMetaData> run, FileChannel out)
      throws IOException {
    if (run.isEmpty()) {
      return;
    }
    long start = ParquetFooter.start(run.get(0));
    byte[] bytes =
        read(store, start, run.stream().mapToLong(ColumnMetaData::getTotal_compressed_size).sum());
    for (ColumnMetaData chunk : run) {
      int from = Math.toIntExact(ParquetFooter.start(chunk) - start);
      ParquetFooter.require(
          RowGroups.firstDamagedPage(
                  chunk,
                  Arrays.copyOfRange(
                      bytes, from, from + Math.toIntExact(chunk.getTotal_compressed_size())),
                  true)
              .isEmpty());
    }
    put(out, bytes, start);
    run.clear();
  }

  private static byte[] read(RangeReadable store, long from, long count) throws IOException {
    byte[] bytes = new byte[Math.toIntExact(count)];
    store.readFully(from, bytes);
    return bytes;
  }

  private static void put(FileChannel out, byte[] bytes, long place) throws IOException {
    for (ByteBuffer rest = ByteBuffer.wrap(bytes); rest.hasRemaining(); ) {
      out.write(rest, place + rest.position());
    }
  }
}
