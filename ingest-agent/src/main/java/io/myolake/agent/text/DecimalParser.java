package io.myolake.agent.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.stream.IntStream;

/** Reads decimal numbers from bytes, to the nearest double, mostly without allocating. */
final class DecimalParser {
  /** Up to these, both the digits and the power of ten are exact, so one operation rounds right. */
  private static final long EXACT_DIGITS = 1L << 53;

  private static final int EXACT_POWER = 22;
  private static final int LONGEST = 400;
  private static final double[] POWERS =
      IntStream.rangeClosed(0, EXACT_POWER)
          .mapToDouble(power -> Double.parseDouble("1e" + power))
          .toArray();

  private DecimalParser() {}

  /** The number, or NaN if the bytes are not one or it is too large for a double. */
  static double parse(byte[] bytes, int from, int to, char mark) {
    if (from == to || to - from > LONGEST) {
      return Double.NaN;
    }
    boolean negative = bytes[from] == '-';
    int at = negative || bytes[from] == '+' ? from + 1 : from;
    if (to - from > 3
        && bytes[from] == (byte) 0xe2
        && bytes[from + 1] == (byte) 0x88
        && bytes[from + 2] == (byte) 0x92) {
      // The typographic minus, U+2212.
      negative = true;
      at = from + 3;
    }
    int first = at;
    long digits = 0;
    int point = -1;
    for (; at < to; at++) {
      int digit = bytes[at] - '0';
      if (digit >= 0 && digit <= 9) {
        digits = digits < EXACT_DIGITS ? 10 * digits + digit : digits;
      } else if (bytes[at] == mark && point < 0) {
        point = at;
      } else {
        break;
      }
    }
    if (at - first == (point < 0 ? 0 : 1) || (mark == ',' && point == at - 1)) {
      return Double.NaN;
    }
    int exponent = at == to ? 0 : exponent(bytes, at, to);
    if (exponent == Integer.MIN_VALUE) {
      return Double.NaN;
    }
    int power = exponent - (point < 0 ? 0 : at - point - 1);
    double value;
    if (digits < EXACT_DIGITS && Math.abs(power) <= EXACT_POWER) {
      value = power < 0 ? (double) digits / POWERS[-power] : (double) digits * POWERS[power];
    } else {
      value =
          Double.parseDouble(new String(bytes, first, to - first, ISO_8859_1).replace(mark, '.'));
    }
    return Double.isInfinite(value) ? Double.NaN : negative ? -value : value;
  }

  /** Reads "e-12"; gives the least integer if the bytes are anything else. */
  private static int exponent(byte[] bytes, int from, int to) {
    int at = from + 1;
    boolean negative = at < to && bytes[at] == '-';
    at += at < to && (negative || bytes[at] == '+') ? 1 : 0;
    if ((bytes[from] != 'e' && bytes[from] != 'E') || at == to || to - at > 4) {
      return Integer.MIN_VALUE;
    }
    int exponent = 0;
    for (; at < to; at++) {
      if (bytes[at] < '0' || bytes[at] > '9') {
        return Integer.MIN_VALUE;
      }
      exponent = 10 * exponent + bytes[at] - '0';
    }
    return negative ? -exponent : exponent;
  }
}
