package io.myolake.engine.internal.batch;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The type of a column, and so of the values that its declaration gives.
 *
 * @param element of a list or a map
 * @param fields of a struct
 */
public record ColumnType(Kind kind, @Nullable ColumnType element, List<Column<?>> fields) {
  public static final ColumnType TEXT = of(Kind.TEXT);
  public static final ColumnType BOOLEAN = of(Kind.BOOLEAN);
  public static final ColumnType INT = of(Kind.INT);
  public static final ColumnType LONG = of(Kind.LONG);
  public static final ColumnType DOUBLE = of(Kind.DOUBLE);

  /** Takes any number. In an optional column, one that is not finite becomes null. */
  public static final ColumnType FLOAT = of(Kind.FLOAT);

  /** Takes an {@code Instant}. */
  public static final ColumnType TIME = of(Kind.TIME);

  /** For tables that no batch holds. */
  public static final ColumnType DATE = of(Kind.DATE);

  /** Takes a {@code ByteBuffer}. */
  public static final ColumnType BYTES = of(Kind.BYTES);

  /** Takes a {@code float[]}, and is a list in which NaN becomes null. */
  public static final ColumnType FLOATS = of(Kind.FLOATS);

  /** Takes values that were read from the same column, and passes them on as they are. */
  public static final ColumnType AS_READ = of(Kind.AS_READ);

  /** The kinds of types. */
  public enum Kind {
    TEXT,
    BOOLEAN,
    INT,
    LONG,
    DOUBLE,
    FLOAT,
    TIME,
    DATE,
    BYTES,
    FLOATS,
    AS_READ,
    LIST,
    MAP,
    STRUCT
  }

  private static ColumnType of(Kind kind) {
    return new ColumnType(kind, null, List.of());
  }

  /** A list without nulls. */
  public static ColumnType listOf(ColumnType element) {
    return new ColumnType(Kind.LIST, element, List.of());
  }

  /** A map from texts. */
  public static ColumnType mapTo(ColumnType value) {
    return new ColumnType(Kind.MAP, value, List.of());
  }

  /** Takes what its fields are made from, or a map from their names. */
  public static ColumnType struct(Columns<?> fields) {
    return new ColumnType(Kind.STRUCT, null, List.copyOf(fields.list()));
  }

  /** A value as an optional column of this type holds it. */
  public @Nullable Object storable(@Nullable Object value) {
    return kind == Kind.FLOAT
            && value instanceof Number number
            && !Float.isFinite(number.floatValue())
        ? null
        : value;
  }
}
