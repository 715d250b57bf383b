package io.myolake.lakehouse.internal.parquet;

import java.util.AbstractList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A view of floats as the list that Iceberg reads and writes, with null for NaN. */
final class FloatList extends AbstractList<@Nullable Float> {
  private final float[] values;

  FloatList(float[] values) {
    this.values = values;
  }

  /** The floats of a list that Iceberg has read. */
  static float[] values(List<?> list) {
    if (list instanceof FloatList view) {
      return view.values;
    }
    float[] values = new float[list.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = list.get(i) instanceof Float value ? value : Float.NaN;
    }
    return values;
  }

  @Override
  public @Nullable Float get(int index) {
    return Float.isNaN(values[index]) ? null : values[index];
  }

  @Override
  public int size() {
    return values.length;
  }
}
