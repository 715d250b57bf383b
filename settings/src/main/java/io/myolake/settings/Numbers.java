package io.myolake.settings;

import java.math.BigDecimal;
import java.time.Duration;

/** Numbers as messages and settings spell them. */
public final class Numbers {
  private Numbers() {}

  /** A finite number with no exponent and no needless zeros: 200, 0.5. */
  public static String plain(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }

  /** A length of time as settings write it: 200ms, 1.5s. */
  public static String plain(Duration length) {
    boolean seconds = length.toSeconds() > 0;
    return BigDecimal.valueOf(length.toNanos(), seconds ? 9 : 6)
            .stripTrailingZeros()
            .toPlainString()
        + (seconds ? "s" : "ms");
  }

  /** A length of time in seconds. */
  public static double seconds(Duration length) {
    return (double) length.toNanos() / 1e9;
  }
}
