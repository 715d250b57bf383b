package io.myolake.lakehouse.internal.parquet;

import io.myolake.lakehouse.internal.SampleChecksum;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.Table;
import org.apache.iceberg.io.SeekableInputStream;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageLocation;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.Util;

/**
 * Checks each page of a Parquet file against its own checksum. That is all there is for files of
 * Myolake 0.1.0 and of other engines, and it shows which rows of a damaged file are still sound.
 */
public final class RowGroups {
  private RowGroups() {}

  /**
   * The state of one row group.
   *
   * @param start its place in the file, with {@code bytes}
   * @param soundRows how many rows come before its first damaged page
   * @param damaged the paths of the columns with such a page
   */
  public record Group(long start, long bytes, long soundRows, Set<String> damaged) {
    boolean isSound() {
      return damaged.isEmpty();
    }
  }

  /** Empty if the footer is damaged, so that nothing can be said of any. */
  public static Optional<List<Group>> of(Table table, DataFile file, SeekableInputStream in)
      throws IOException {
    try {
      FileMetaData footer = ParquetFooter.read(in, file.fileSizeInBytes());
      ParquetFooter.check(table, file, footer);
      List<Group> groups = new ArrayList<>();
      for (RowGroup group : footer.getRow_groups()) {
        groups.add(check(file, in, group));
      }
      return Optional.of(groups);
    } catch (IllegalArgumentException | ArithmeticException e) {
      return Optional.empty();
    }
  }

  private static Group check(DataFile file, SeekableInputStream in, RowGroup group)
      throws IOException {
    long first = Long.MAX_VALUE;
    long bytes = 0;
    long soundRows = group.getNum_rows();
    Set<String> damaged = new HashSet<>();
    for (ColumnChunk column : group.getColumns()) {
      ColumnMetaData chunk = column.getMeta_data();
      ParquetFooter.require(chunk != null);
      long start = ParquetFooter.start(chunk);
      long size = chunk.getTotal_compressed_size();
      ParquetFooter.require(start >= 0 && size >= 0 && size <= file.fileSizeInBytes() - start);
      OptionalInt page =
          firstDamagedPage(
              chunk, ParquetFooter.bytes(in, start, size), DataFileNames.isOwn(file.location()));
      if (page.isPresent()) {
        damaged.add(String.join(".", chunk.getPath_in_schema()));
        soundRows = Math.min(soundRows, firstRow(file, in, column, start + page.getAsInt()));
      }
      first = Math.min(first, start);
      bytes += size;
    }
    return new Group(first, bytes, soundRows, damaged);
  }

  /** Its place in the chunk; 0 if the headers do not add up, since any may be the wrong one. */
  static OptionalInt firstDamagedPage(ColumnMetaData chunk, byte[] bytes, boolean own) {
    ByteArrayInputStream rest = new ByteArrayInputStream(bytes);
    long values = 0;
    long unpacked = 0;
    while (rest.available() > 0) {
      int start = bytes.length - rest.available();
      PageHeader header;
      try {
        header = Util.readPageHeader(rest);
      } catch (IOException | RuntimeException e) {
        return OptionalInt.of(start);
      }
      int from = bytes.length - rest.available();
      int size = header.getCompressed_page_size();
      if (size < 0
          || rest.skip(size) < size
          || (own && !isAsWritten(header, chunk))
          || (header.isSetCrc()
              && header.getCrc() != (int) SampleChecksum.of(ByteBuffer.wrap(bytes, from, size)))) {
        return OptionalInt.of(start);
      }
      unpacked += from - start + header.getUncompressed_page_size();
      values +=
          header.isSetData_page_header()
              ? header.getData_page_header().getNum_values()
              : header.isSetData_page_header_v2()
                  ? header.getData_page_header_v2().getNum_values()
                  : 0;
    }
    return values == chunk.getNum_values()
            && (!own || unpacked == chunk.getTotal_uncompressed_size())
        ? OptionalInt.empty()
        : OptionalInt.of(0);
  }

  private static boolean isAsWritten(PageHeader header, ColumnMetaData chunk) {
    if (header.getType() == PageType.DICTIONARY_PAGE) {
      return header.isSetCrc()
          && header.isSetDictionary_page_header()
          && chunk.getEncodings().contains(header.getDictionary_page_header().getEncoding());
    }
    DataPageHeader data = header.getData_page_header();
    return header.isSetCrc()
        && header.getType() == PageType.DATA_PAGE
        && data != null
        && chunk
            .getEncodings()
            .containsAll(
                List.of(
                    data.getEncoding(),
                    data.getDefinition_level_encoding(),
                    data.getRepetition_level_encoding()))
        && (!chunk.isSetEncoding_stats()
            || chunk.getEncoding_stats().stream()
                .anyMatch(
                    each ->
                        each.getPage_type() == PageType.DATA_PAGE
                            && each.getEncoding() == data.getEncoding()));
  }

  /** The row with which a page begins; 0 if the file does not say. */
  private static long firstRow(DataFile file, SeekableInputStream in, ColumnChunk column, long page)
      throws IOException {
    long start = column.getOffset_index_offset();
    int length = column.getOffset_index_length();
    if (start <= 0 || length <= 0 || length > file.fileSizeInBytes() - start) {
      return 0;
    }
    byte[] index = ParquetFooter.bytes(in, start, length);
    try {
      return Util.readOffsetIndex(new ByteArrayInputStream(index)).getPage_locations().stream()
          .filter(each -> each.getOffset() == page)
          .mapToLong(PageLocation::getFirst_row_index)
          .findFirst()
          .orElse(0);
    } catch (IOException | RuntimeException e) {
      return 0;
    }
  }
}
