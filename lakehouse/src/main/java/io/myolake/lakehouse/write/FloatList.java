package io.myolake.lakehouse.write;

import java.util.AbstractList;
import org.jspecify.annotations.Nullable;

/** A view of floats as the list that Iceberg writes, with null for NaN. */
final class FloatList extends AbstractList<@Nullable Float> {
  private final float[] values;

  FloatList(float[] values) {
    this.values = values;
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
