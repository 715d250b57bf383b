package io.myolake.settings;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One value in a tree of maps, lists and scalars, as read from YAML. Errors name its path. */
public final class Setting {
  private static final Pattern LENGTH = Pattern.compile("(\\d{1,9}(?:\\.\\d{1,9})?) ?(ms|s)");
  private static final Duration LONGEST = Duration.ofHours(1);

  private final String path;
  private final @Nullable Object value;

  /** The top of a tree. */
  public static Setting of(@Nullable Object tree) {
    return new Setting("", tree);
  }

  private Setting(String path, @Nullable Object value) {
    this.path = path;
    this.value = value;
  }

  /** Whether it has a value. */
  public boolean isSet() {
    return value != null;
  }

  /** Whether its value is a list. */
  public boolean isList() {
    return value instanceof List;
  }

  boolean isEmptyMap() {
    return value instanceof Map<?, ?> map && map.isEmpty();
  }

  /** Whether its value is this word. */
  public boolean is(String word) {
    return word.equals(value);
  }

  /** The entries of a map, whose keys must all be among the known ones. */
  public Map<String, Setting> entries(String what, Collection<String> known) {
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

  /** An entry of a map, which may not be set. */
  public Setting get(String key) {
    return new Setting(
        path.isEmpty() ? key : path + "." + key,
        value instanceof Map<?, ?> map ? map.get(key) : null);
  }

  /** This setting where it is set, else the other. */
  public Setting or(Setting other) {
    return isSet() ? this : other;
  }

  /**
   * The one entry of an item such as "notch: {q: 40}". A lone "notch" is an entry that is not set.
   *
   * @param known in lower case
   */
  public Map.Entry<String, Setting> named(String what, Collection<String> known) {
    if (value instanceof Map<?, ?> map && map.size() == 1) {
      return entries(what, known).entrySet().iterator().next();
    }
    if (value == null || value instanceof Map || value instanceof Collection) {
      throw invalid(
          "each item must be one " + what + ", as in \"- name\" or \"- name: {key: value}\"");
    }
    String name = choice(what, known.toArray(new String[0]));
    return Map.entry(name, get(name));
  }

  /** The items of a list, or of a text with commas. */
  public List<Setting> items() {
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

  /** The items of a list, each with its place from 1 in its path. */
  public List<Setting> numberedItems() {
    List<Setting> items = items();
    return IntStream.range(0, items.size())
        .mapToObj(i -> new Setting(path + "[" + (i + 1) + "]", items.get(i).value))
        .toList();
  }

  /** The choice that is spelled like the value, in any letter case. */
  public <E> E choice(String what, E[] choices) {
    for (E choice : choices) {
      if (String.valueOf(choice).equalsIgnoreCase(shown())) {
        return choice;
      }
    }
    throw Suggestion.unknown(
        what, shown(), "", Arrays.stream(choices).map(String::valueOf).toList());
  }

  /** A word or a number, as text. */
  public String text() {
    if (value == null || value instanceof Map || value instanceof Collection || shown().isBlank()) {
      throw invalid("must be a text");
    }
    if (shown().indexOf('\uFFFD') >= 0) {
      throw invalid("save the file as UTF-8");
    }
    return shown().strip();
  }

  /** True or false, which may also be written yes and no. */
  public boolean truth() {
    return switch (shown().toLowerCase(Locale.ROOT)) {
      case "true", "yes" -> true;
      case "false", "no" -> false;
      default -> throw invalid("must be true or false");
    };
  }

  /** A number within bounds. */
  public double number(double least, double most) {
    if (numeric() >= least && numeric() <= most) {
      return numeric();
    }
    throw invalid("must be a number from " + Numbers.plain(least) + " to " + Numbers.plain(most));
  }

  /** A whole number within bounds. */
  public int whole(int least, int most) {
    if (numeric() >= least && numeric() <= most && numeric() % 1 == 0) {
      return (int) numeric();
    }
    throw invalid("must be a whole number from " + least + " to " + most);
  }

  /** The number, also where it stands in quotes; else NaN. */
  private double numeric() {
    return value instanceof Number number
        ? number.doubleValue()
        : shown().matches("-?\\d{1,18}(\\.\\d{1,18})?") ? Double.parseDouble(shown()) : Double.NaN;
  }

  /** A length of time with its unit, above 0 and at most an hour. */
  public Duration length() {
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

  /** Refuses a version that is set and is later than the last one known of some things. */
  public void checkVersion(String things, int latest) {
    if (isSet() && whole(1, Integer.MAX_VALUE) > latest) {
      throw invalid("this Myolake reads " + things + " up to version " + latest);
    }
  }

  /** The error that names this setting and its value. */
  public IllegalArgumentException invalid(String why) {
    String name = path.isEmpty() ? "settings" : path;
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
