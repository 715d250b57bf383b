package io.myolake.lakehouse.write;

import java.util.HashMap;
import java.util.Map;

/**
 * For each Kafka partition, the offset below which a table has all its rows. It is a property of
 * the table, set in the same commit as the rows, and so outlives snapshot expiry and any savepoint.
 */
final class TableOffsets {
  private static final String PREFIX = "myolake.offset.";

  private final Map<String, Long> offsets = new HashMap<>();

  TableOffsets(Map<String, String> properties) {
    properties.forEach(
        (key, value) -> {
          if (key.startsWith(PREFIX)) {
            offsets.put(key.substring(PREFIX.length()), Long.parseLong(value));
          }
        });
  }

  static String property(String log) {
    return PREFIX + log;
  }

  boolean covers(String log, long offset) {
    return offset < offsets.getOrDefault(log, 0L);
  }

  Map<String, Long> offsets() {
    return offsets;
  }
}
