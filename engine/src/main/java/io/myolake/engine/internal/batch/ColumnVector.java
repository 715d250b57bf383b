package io.myolake.engine.internal.batch;

import io.myolake.schemas.Micros;
import java.time.Instant;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The values of one column of a {@link Batch}. They are set in the order of their rows, and one
 * that is not set is null.
 */
public abstract class ColumnVector {
  static final int FIRST_CAPACITY = 4;

  /** Up to this length an array doubles as it grows. */
  private static final int SMALL = 1 << 12;

  private final ColumnType type;

  ColumnVector(ColumnType type) {
    this.type = type;
  }

  static ColumnVector of(ColumnType type) {
    return switch (type.kind()) {
      case BOOLEAN, INT, LONG, DOUBLE, FLOAT, TIME -> new Primitives(type);
      case FLOATS -> new FloatLists();
      case TEXT, BYTES, DATE, AS_READ, LIST, MAP, STRUCT -> new References(type);
    };
  }

  /** A length for an array that must now have this place. */
  static int capacityFor(int place) {
    return FIRST_CAPACITY + place + (place < SMALL ? place : place / 2);
  }

  public ColumnType type() {
    return type;
  }

  abstract void set(int row, Object value);

  /** The value as its {@link ColumnType} takes it. */
  public abstract @Nullable Object get(int row);

  /** Each value as 64 bits. */
  private static final class Primitives extends ColumnVector {
    private final BitSet present = new BitSet();
    private long[] bits = {};

    Primitives(ColumnType type) {
      super(type);
    }

    @Override
    void set(int row, Object value) {
      if (row >= bits.length) {
        bits = Arrays.copyOf(bits, capacityFor(row));
      }
      present.set(row);
      bits[row] =
          switch (type().kind()) {
            case BOOLEAN -> (Boolean) value ? 1 : 0;
            case TIME -> Micros.of((Instant) value);
            case FLOAT -> Float.floatToRawIntBits(((Number) value).floatValue());
            case DOUBLE -> Double.doubleToRawLongBits((Double) value);
            default -> ((Number) value).longValue();
          };
    }

    @Override
    public @Nullable Object get(int row) {
      if (!present.get(row)) {
        return null;
      }
      return switch (type().kind()) {
        case BOOLEAN -> bits[row] != 0;
        case TIME -> Micros.toInstant(bits[row]);
        case FLOAT -> Float.intBitsToFloat((int) bits[row]);
        case DOUBLE -> Double.longBitsToDouble(bits[row]);
        case INT -> (int) bits[row];
        default -> bits[row];
      };
    }
  }

  private static final class References extends ColumnVector {
    private @Nullable Object[] values = {};

    References(ColumnType type) {
      super(type);
    }

    @Override
    void set(int row, Object value) {
      if (row >= values.length) {
        values = Arrays.copyOf(values, capacityFor(row));
      }
      values[row] = value;
    }

    @Override
    public @Nullable Object get(int row) {
      return row < values.length ? values[row] : null;
    }
  }
}
