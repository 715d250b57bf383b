package io.myolake.engine.internal.batch;

import org.jspecify.annotations.Nullable;

/** A column, or a field of a struct, and how its value is had from an {@code R}. */
public record Column<R>(
    String name, ColumnType type, boolean required, String comment, Value<R> value) {
  /** It must not fail, since rows that nobody wants are never made. */
  public interface Value<R> {
    @Nullable Object of(R row);
  }
}
