package io.myolake.schemas;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** Spells enum constants as flags and tables do. */
final class EnumNames {
  private EnumNames() {}

  static String spell(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  static <E extends Enum<E>> E parse(String what, String name, E[] constants) {
    for (E constant : constants) {
      if (spell(constant).equalsIgnoreCase(name.strip().replace('_', '-'))) {
        return constant;
      }
    }
    String known = Arrays.stream(constants).map(EnumNames::spell).collect(Collectors.joining(", "));
    throw new IllegalArgumentException(
        "Unknown " + what + " \"" + name + "\": use one of " + known);
  }
}
