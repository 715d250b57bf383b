package io.myolake.lakehouse.internal.parquet;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.PageWriteStore;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.column.values.rle.RunLengthBitPackingHybridEncoder;

/**
 * Makes the Parquet pages of lists of floats, a page at a time. The library's column writer takes a
 * value at a time, which costs more than computing it.
 */
final class FloatPages {
  private static final int PAGE_VALUES = 1 << 16;

  /** Parquet's definition levels in a list that may be null, of floats that may be null. */
  private static final int NO_LIST = 0;

  private static final int EMPTY = 1;
  private static final int NO_VALUE = 2;
  private static final int VALUE = 3;

  private final List<PackedRow> rows;

  /** Where each row's next list begins among its floats. */
  private final int[] places;

  private FloatPages(List<PackedRow> rows) {
    this.rows = rows;
    places = new int[rows.size()];
  }

  static void write(FileLayout layout, List<PackedRow> rows, PageWriteStore store)
      throws IOException {
    FloatPages pages = new FloatPages(rows);
    for (int list = 0; list < layout.lists.length; list++) {
      ColumnDescriptor column = layout.listColumns.get(list);
      int from = 0;
      int levels = 0;
      for (int row = 0; row < rows.size(); row++) {
        levels += Math.max(1, rows.get(row).widths()[list]);
        if (levels >= PAGE_VALUES || row == rows.size() - 1) {
          store
              .getPageWriter(column)
              .writePage(
                  pages.page(list, from, row + 1, levels),
                  levels,
                  row + 1 - from,
                  Statistics.noopStats(column.getPrimitiveType()),
                  Encoding.RLE,
                  Encoding.RLE,
                  Encoding.PLAIN);
          from = row + 1;
          levels = 0;
        }
      }
    }
  }

  private BytesInput page(int list, int from, int to, int levels) throws IOException {
    // The repetition level is one bit, which is clear where a row begins.
    byte[] repetitions = new byte[(levels + 7) / 8];
    Arrays.fill(repetitions, (byte) -1);
    float[] values = new float[levels];
    int level = 0;
    int present = 0;
    for (int i = from; i < to; i++) {
      PackedRow row = rows.get(i);
      int width = row.widths()[list];
      repetitions[level >>> 3] &= (byte) ~(1 << (level & 7));
      level += Math.max(1, width);
      float[] floats = row.floats();
      for (int at = places[i]; at < places[i] + width; at++) {
        if (!Float.isNaN(floats[at])) {
          values[present++] = floats[at];
        }
      }
    }
    BytesInput definitions =
        present == levels
            ? BytesInput.concat(
                BytesInput.fromUnsignedVarInt(levels << 1), BytesInput.from(new byte[] {VALUE}))
            : definitions(list, from, to);
    for (int i = from; i < to; i++) {
      places[i] += Math.max(0, rows.get(i).widths()[list]);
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

  private BytesInput definitions(int list, int from, int to) throws IOException {
    try (RunLengthBitPackingHybridEncoder levels =
        new RunLengthBitPackingHybridEncoder(2, 64, PAGE_VALUES, new HeapByteBufferAllocator())) {
      for (int i = from; i < to; i++) {
        PackedRow row = rows.get(i);
        int width = row.widths()[list];
        if (width <= 0) {
          levels.writeInt(width == PackedRow.NULL ? NO_LIST : EMPTY);
        }
        for (int at = places[i]; at < places[i] + width; at++) {
          levels.writeInt(Float.isNaN(row.floats()[at]) ? NO_VALUE : VALUE);
        }
      }
      return BytesInput.from(ParquetFile.array(levels.toBytes()));
    }
  }

  private static BytesInput sized(BytesInput bytes) {
    return BytesInput.concat(BytesInput.fromInt((int) bytes.size()), bytes);
  }
}
