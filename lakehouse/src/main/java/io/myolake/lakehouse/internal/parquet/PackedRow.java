package io.myolake.lakehouse.internal.parquet;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.apache.iceberg.data.Record;
import org.jspecify.annotations.Nullable;

/**
 * A row that waits to be written, with its lists of floats in one array. A second of a thousand
 * bands would otherwise be a million objects.
 *
 * @param others the other columns, in the order of {@link FileLayout#others}
 * @param widths the length of each list, or {@link #NULL}
 */
@SuppressWarnings("ArrayRecordComponent") // Rows are never compared.
public record PackedRow(Record others, int[] widths, float[] floats) {
  static final int NULL = -1;

  private static final int OBJECT_BYTES = 40;
  private static final float[] NO_FLOATS = {};

  /** It shares its widths with the row before it, if they are equal. */
  public static PackedRow of(FileLayout layout, Record row, @Nullable PackedRow before) {
    int[] widths = new int[layout.lists.length];
    if (widths.length == 0) {
      return new PackedRow(row, before == null ? widths : before.widths, NO_FLOATS);
    }
    Record others = layout.blankOthers.copy();
    for (int i = 0; i < layout.others.length; i++) {
      others.set(i, row.get(layout.others[i]));
    }
    float[][] lists = new float[widths.length][];
    int total = 0;
    for (int i = 0; i < widths.length; i++) {
      List<?> list = (List<?>) row.get(layout.lists[i]);
      lists[i] = list == null ? NO_FLOATS : FloatList.of(list).values;
      widths[i] = list == null ? NULL : lists[i].length;
      total += lists[i].length;
    }
    float[] floats = new float[total];
    int at = 0;
    for (float[] list : lists) {
      System.arraycopy(list, 0, floats, at, list.length);
      at += list.length;
    }
    return new PackedRow(
        others,
        before != null && Arrays.equals(widths, before.widths) ? before.widths : widths,
        floats);
  }

  /** The memory that it takes, by a rough count. */
  public long bytes() {
    return size(others) + (long) Float.BYTES * floats.length;
  }

  private static long size(@Nullable Object value) {
    long bytes = value == null ? Integer.BYTES : OBJECT_BYTES;
    if (value instanceof Record record) {
      for (int i = 0; i < record.size(); i++) {
        bytes += size(record.get(i));
      }
    } else if (value instanceof Collection<?> items) {
      for (Object item : items) {
        bytes += size(item);
      }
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
