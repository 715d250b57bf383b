package io.myolake.lakehouse.internal.parquet;

import io.myolake.engine.internal.batch.Batch;
import io.myolake.engine.internal.batch.FloatLists;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.PageWriteStore;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.column.values.rle.RunLengthBitPackingHybridEncoder;
import org.jspecify.annotations.Nullable;

/**
 * Makes the Parquet pages of a column of lists of floats, a page at a time. The library's column
 * writer takes a value at a time, which costs more than computing it.
 */
final class FloatPages {
  private static final int PAGE_VALUES = 1 << 16;
  private static final FloatLists ALL_NULL = new FloatLists();

  /** Parquet's definition levels in a list that may be null, of floats that may be null. */
  private static final int NO_LIST = 0;

  static final int EMPTY = 1;
  static final int NO_VALUE = 2;
  static final int VALUE = 3;

  private final BatchRows rows;
  private final String name;
  private @Nullable Batch batch;
  private FloatLists lists = ALL_NULL;

  FloatPages(BatchRows rows, String name) {
    this.rows = rows;
    this.name = name;
  }

  /** Writes the rows from one place up to another. */
  void write(int first, int end, ColumnDescriptor column, PageWriteStore store) throws IOException {
    int from = first;
    int levels = 0;
    for (int place = first; place < end; place++) {
      levels += Math.max(1, length(place));
      if (levels >= PAGE_VALUES || place == end - 1) {
        store
            .getPageWriter(column)
            .writePage(
                page(from, place + 1, levels),
                levels,
                place + 1 - from,
                Statistics.noopStats(column.getPrimitiveType()),
                Encoding.RLE,
                Encoding.RLE,
                Encoding.PLAIN);
        from = place + 1;
        levels = 0;
      }
    }
  }

  /** That of a row's list, whose column is then in {@link #lists}. */
  @SuppressWarnings("ReferenceEquality") // Rows of one batch follow each other.
  private int length(int place) {
    if (rows.batch(place) != batch) {
      batch = rows.batch(place);
      lists = (FloatLists) batch.columns().getOrDefault(name, ALL_NULL);
    }
    return lists.length(rows.row(place));
  }

  private BytesInput page(int from, int to, int levels) throws IOException {
    // The repetition level is one bit, which is clear where a row begins.
    byte[] repetitions = new byte[(levels + 7) / 8];
    Arrays.fill(repetitions, (byte) -1);
    float[] values = new float[levels];
    int level = 0;
    for (int place = from; place < to; place++) {
      int length = length(place);
      repetitions[level >>> 3] &= (byte) ~(1 << (level & 7));
      if (length > 0) {
        lists.copy(rows.row(place), values, level);
      } else {
        values[level] = Float.NaN;
      }
      level += Math.max(1, length);
    }
    int present = 0;
    while (present < levels && !Float.isNaN(values[present])) {
      present++;
    }
    BytesInput definitions =
        present == levels
            ? BytesInput.concat(
                BytesInput.fromUnsignedVarInt(levels << 1), BytesInput.from(new byte[] {VALUE}))
            : definitions(from, to, values);
    for (level = present; level < levels; level++) {
      if (!Float.isNaN(values[level])) {
        values[present++] = values[level];
      }
    }
    ByteBuffer plain = ByteBuffer.allocate(Float.BYTES * present).order(ByteOrder.LITTLE_ENDIAN);
    plain.asFloatBuffer().put(values, 0, present);
    return BytesInput.concat(
        sized(
            BytesInput.concat(
                BytesInput.fromUnsignedVarInt(repetitions.length << 1 | 1),
                BytesInput.from(repetitions))),
        sized(definitions),
        BytesInput.from(plain.array()));
  }

  private BytesInput definitions(int from, int to, float[] values) throws IOException {
    try (RunLengthBitPackingHybridEncoder levels =
        new RunLengthBitPackingHybridEncoder(2, 64, PAGE_VALUES, new HeapByteBufferAllocator())) {
      int level = 0;
      for (int place = from; place < to; place++) {
        int length = length(place);
        if (length <= 0) {
          levels.writeInt(length == FloatLists.NULL ? NO_LIST : EMPTY);
        }
        for (int i = 0; i < length; i++) {
          levels.writeInt(Float.isNaN(values[level + i]) ? NO_VALUE : VALUE);
        }
        level += Math.max(1, length);
      }
      return BytesInput.from(ParquetFile.array(levels.toBytes()));
    }
  }

  private static BytesInput sized(BytesInput bytes) {
    return BytesInput.concat(BytesInput.fromInt((int) bytes.size()), bytes);
  }
}
