package io.myolake.engine.internal.batch;

import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * A column of lists of floats, all in one array. A second of a thousand bands would otherwise be a
 * million objects.
 */
public final class FloatLists extends ColumnVector {
  /** The length of a list that is null. */
  public static final int NULL = -1;

  private final BitSet present = new BitSet();
  private float[] values = {};

  /** Where each row's list begins, and so where the one before ends. */
  private int[] starts = {0};

  private int rows;

  public FloatLists() {
    super(ColumnType.FLOATS);
  }

  @Override
  void set(int row, Object value) {
    float[] list = (float[]) value;
    int start = starts[rows];
    if (row + 1 >= starts.length) {
      starts = Arrays.copyOf(starts, capacityFor(row + 1));
    }
    if (start + list.length > values.length) {
      values = Arrays.copyOf(values, capacityFor(start + list.length));
    }
    Arrays.fill(starts, rows, row + 1, start);
    System.arraycopy(list, 0, values, start, list.length);
    present.set(row);
    rows = row + 1;
    starts[rows] = start + list.length;
  }

  @Override
  public float @Nullable [] get(int row) {
    return present.get(row) ? Arrays.copyOfRange(values, starts[row], starts[row + 1]) : null;
  }

  /** That of a row's list, or {@link #NULL}. */
  public int length(int row) {
    return present.get(row) ? starts[row + 1] - starts[row] : NULL;
  }

  /** Copies a row's list, which must not be null, to a place in an array. */
  public void copy(int row, float[] to, int place) {
    System.arraycopy(values, starts[row], to, place, length(row));
  }
}
