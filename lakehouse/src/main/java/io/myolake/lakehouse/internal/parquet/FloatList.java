package io.myolake.lakehouse.internal.parquet;

import java.util.AbstractList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A view of floats as the list that Iceberg writes, with null for NaN. */
public final class FloatList extends AbstractList<@Nullable Float> {
  final float[] values;

  public FloatList(float[] values) {
    this.values = values;
  }

  static FloatList of(List<?> list) {
    if (list instanceof FloatList floats) {
      return floats;
    }
    float[] values = new float[list.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = list.get(i) instanceof Float value ? value : Float.NaN;
    }
    return new FloatList(values);
  }

  @Override
  public @Nullable Float get(int index) {
    return Float.isNaN(values[index]) ? null : values[index];
  }

  @Override
  public int size() {
    return values.length;
  }

  /** A single value as a column holds it: null unless it is finite as a float. */
  public static @Nullable Float number(double value) {
    return Float.isFinite((float) value) ? (float) value : null;
  }
}
