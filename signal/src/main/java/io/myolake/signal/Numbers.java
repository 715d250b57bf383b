package io.myolake.signal;

import java.math.BigDecimal;

/** Numbers as messages and recipes spell them. */
public final class Numbers {
  private Numbers() {}

  /** A finite number with no exponent and no needless zeros: 200, 0.5. */
  public static String plain(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }
}
