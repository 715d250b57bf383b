package io.myolake.settings;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a number of bytes with its unit. A kB is 1,000 bytes and a KiB 1,024. */
final class Sizes {
  private static final Pattern SIZE = Pattern.compile("(\\d{1,6}(?:\\.\\d{1,6})?) ?([KMGT])(I?)B");

  private Sizes() {}

  static long bytes(Setting setting) {
    Matcher size = SIZE.matcher(setting.text().toUpperCase(Locale.ROOT));
    if (!size.matches()) {
      throw setting.invalid("write " + Property.Kind.SIZE.range);
    }
    BigDecimal unit =
        BigDecimal.valueOf(size.group(3).isEmpty() ? 1000 : 1024)
            .pow(1 + "KMGT".indexOf(size.group(2)));
    long bytes = new BigDecimal(size.group(1)).multiply(unit).longValue();
    if (bytes == 0) {
      throw setting.invalid("must be above 0");
    }
    return bytes;
  }
}
