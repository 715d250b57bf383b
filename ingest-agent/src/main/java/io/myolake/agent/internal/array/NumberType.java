package io.myolake.agent.internal.array;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * How a file writes a number.
 *
 * @param kind i for a signed integer, u for an unsigned one, or f for a float
 */
public record NumberType(char kind, int bytes, ByteOrder order) {
  /** Null if there is no such type. */
  public static @Nullable NumberType of(char kind, int bytes, ByteOrder order) {
    return (kind == 'f'
            ? bytes == 4 || bytes == 8
            : (kind == 'i' || kind == 'u') && ((bytes >= 1 && bytes <= 4) || bytes == 8))
        ? new NumberType(kind, bytes, order)
        : null;
  }

  /** One that is infinite is missing, as NaN is. */
  public double at(ByteBuffer data, int place) {
    long bits = 0;
    for (int i = 0; i < bytes; i++) {
      bits =
          bits << 8
              | (data.get(place + (order == ByteOrder.BIG_ENDIAN ? i : bytes - 1 - i)) & 0xff);
    }
    double value =
        kind == 'f'
            ? bytes == 4 ? Float.intBitsToFloat((int) bits) : Double.longBitsToDouble(bits)
            : kind == 'i'
                ? (double) (bits << (64 - 8 * bytes) >> (64 - 8 * bytes))
                : bits < 0 ? bits + 0x1p64 : (double) bits;
    return Double.isInfinite(value) ? Double.NaN : value;
  }
}
