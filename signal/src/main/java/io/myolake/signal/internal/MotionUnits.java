package io.myolake.signal.internal;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The units of motion sensors, as files spell them. Each method gives NaN for one that it does not
 * know.
 */
public final class MotionUnits {
  private static final double GRAVITY = 9.80665;

  private MotionUnits() {}

  private static String plain(@Nullable String unit) {
    return unit == null
        ? ""
        : unit.toLowerCase(Locale.ROOT)
            .replaceAll("[\\s^*·.()\\[\\]]", "")
            .replace("²", "2")
            .replaceAll("sec(ond)?", "s")
            .replace("per", "/");
  }

  public static double radiansASecond(@Nullable String unit) {
    Matcher parts =
        Pattern.compile("(m?)(?:(deg(?:rees?)?|°|º|d)|rad(?:ians?)?)(?:/s|ps|s-1)")
            .matcher(plain(unit));
    return parts.matches()
        ? (parts.group(1).isEmpty() ? 1 : 1e-3) * (parts.group(2) == null ? 1 : Math.toRadians(1))
        : plain(unit).equals("rpm") ? Math.PI / 30 : Double.NaN;
  }

  public static double metresASecondSquared(@Nullable String unit) {
    return switch (plain(unit).replaceFirst("(/s/s|s-2)$", "/s2")) {
      case "m/s2" -> 1;
      case "cm/s2" -> 1e-2;
      case "mm/s2" -> 1e-3;
      case "g" -> GRAVITY;
      case "mg" -> GRAVITY / 1000;
      default -> Double.NaN;
    };
  }
}
