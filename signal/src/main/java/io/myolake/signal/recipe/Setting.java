package io.myolake.signal.recipe;

import io.myolake.signal.Numbers;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One value in a tree of maps, lists and scalars, as read from YAML. Errors name its path. */
final class Setting {
  private static final Pattern LENGTH = Pattern.compile("(\\d{1,9}(?:\\.\\d{1,9})?) ?(ms|s)");
  private static final Duration LONGEST = Duration.ofHours(1);

  private final String path;
  private final @Nullable Object value;

  Setting(String path, @Nullable Object value) {
    this.path = path;
    this.value = value;
  }

  boolean isSet() {
    return value != null;
  }

  boolean is(String word) {
    return word.equals(value);
  }

  /** The entries of a map, whose keys must all be among the known ones. */
  Map<String, Setting> entries(String what, Collection<String> known) {
    Map<String, Setting> entries = new LinkedHashMap<>();
    if (value instanceof Map<?, ?> map) {
      for (Object key : map.keySet()) {
        String name = String.valueOf(key);
        if (!known.contains(name)) {
          throw Suggestion.unknown(what, name, path.isEmpty() ? "" : " in " + path, known);
        }
        entries.put(name, get(name));
      }
    } else if (value != null) {
      throw invalid("must be a map with the keys " + String.join(", ", known));
    }
    return entries;
  }

  Setting get(String key) {
    return new Setting(
        path.isEmpty() ? key : path + "." + key,
        value instanceof Map<?, ?> map ? map.get(key) : null);
  }

  /** This setting where it is set, else the other. */
  Setting or(Setting other) {
    return isSet() ? this : other;
  }

  /** A lone word as the key of an empty map, so that "notch" reads as "notch: {}". */
  Setting asKey() {
    return value instanceof String word ? new Setting(path, Map.of(word, Map.of())) : this;
  }

  /** The items of a list, or of a text with commas. */
  List<Setting> items() {
    List<?> items;
    if (value instanceof List<?> list) {
      items = list;
    } else if (value instanceof String text) {
      items = Arrays.stream(text.split(",", -1)).map(String::strip).toList();
    } else {
      throw invalid("must be a list");
    }
    List<Setting> settings = new ArrayList<>();
    for (Object item : items) {
      settings.add(new Setting(path, item));
    }
    return settings;
  }

  <E> E choice(String what, E[] choices) {
    for (E choice : choices) {
      if (String.valueOf(choice).equalsIgnoreCase(shown())) {
        return choice;
      }
    }
    throw Suggestion.unknown(
        what, shown(), "", Arrays.stream(choices).map(String::valueOf).toList());
  }

  double number(double least, double most) {
    if (value instanceof Number number
        && number.doubleValue() >= least
        && number.doubleValue() <= most) {
      return number.doubleValue();
    }
    throw invalid("must be a number from " + Numbers.plain(least) + " to " + Numbers.plain(most));
  }

  int whole(int least, int most) {
    if (value instanceof Integer number && number >= least && number <= most) {
      return number;
    }
    throw invalid("must be a whole number from " + least + " to " + most);
  }

  Duration length() {
    Matcher matcher = LENGTH.matcher(shown());
    if (!matcher.matches()) {
      throw invalid("write a length with its unit, such as 200ms or 1.5s");
    }
    int digits = matcher.group(2).equals("s") ? 9 : 6;
    Duration length =
        Duration.ofNanos(new BigDecimal(matcher.group(1)).movePointRight(digits).longValue());
    if (length.isZero() || length.compareTo(LONGEST) > 0) {
      throw invalid("must be above 0 and at most " + LONGEST.toSeconds() + "s");
    }
    return length;
  }

  static String spell(Duration length) {
    return BigDecimal.valueOf(length.toNanos(), 6).stripTrailingZeros().toPlainString() + "ms";
  }

  IllegalArgumentException invalid(String why) {
    String name = path.isEmpty() ? "recipe" : path;
    return new IllegalArgumentException(
        value == null
            ? "Missing " + name + ": " + why
            : "Invalid " + name + " " + shown() + ": " + why);
  }

  /** Never the whole of a list or a map: YAML's aliases can make one endless. */
  private String shown() {
    return value instanceof Map
        ? "{...}"
        : value instanceof Collection ? "[...]" : String.valueOf(value);
  }
}
