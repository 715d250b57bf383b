package io.myolake.cli.internal.json;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads JSON that a program has written. Its methods throw IllegalArgumentException with what to
 * change.
 */
public final class GivenJson {
  private static final ObjectMapper JSON = new ObjectMapper();

  private GivenJson() {}

  private static @Nullable Object parse(String text) {
    try {
      return JSON.readValue(text, Object.class);
    } catch (JacksonException e) {
      throw new IllegalArgumentException("Invalid JSON: " + e.getOriginalMessage(), e);
    }
  }

  /** A list of texts. */
  public static List<String> words(String text) {
    if (parse(text) instanceof List<?> list) {
      return list.stream().map(String::valueOf).toList();
    }
    throw new IllegalArgumentException("Invalid JSON: it must be a list of texts");
  }

  /**
   * A query's values, by name or by number from 1. What JSON has no type for stands as in {"date":
   * "2026-03-01"}.
   */
  public static Map<String, @Nullable Object> parameters(String text) {
    Map<String, @Nullable Object> values = new HashMap<>();
    Object tree = parse(text);
    if (tree instanceof Map<?, ?> map) {
      map.forEach((name, value) -> values.put(String.valueOf(name), value(value)));
    } else if (tree instanceof List<?> list) {
      list.forEach(value -> values.put(String.valueOf(values.size() + 1), value(value)));
    } else {
      throw new IllegalArgumentException(
          "Invalid --parameters: write a list or an object of JSON, such as [\"p01\", 3]");
    }
    return values;
  }

  private static @Nullable Object value(@Nullable Object value) {
    if (value instanceof List<?> list) {
      List<@Nullable Object> items = new ArrayList<>();
      list.forEach(item -> items.add(value(item)));
      return items;
    }
    if (!(value instanceof Map<?, ?> map)) {
      return value;
    }
    String type = map.size() == 1 ? String.valueOf(map.keySet().iterator().next()) : "";
    String text = String.valueOf(map.get(type));
    try {
      return switch (type) {
        case "time" -> OffsetDateTime.parse(text).toInstant();
        case "date" -> LocalDate.parse(text);
        case "double" -> Double.valueOf(text);
        case "hex" -> HexFormat.of().parseHex(text);
        default ->
            throw new IllegalArgumentException(
                "Invalid parameter "
                    + map.keySet()
                    + ": an object has one of the keys time, date, double and hex");
      };
    } catch (DateTimeException e) {
      throw new IllegalArgumentException(
          "Invalid " + type + " \"" + text + "\": write it as ISO 8601, and a time with its zone",
          e);
    }
  }
}
