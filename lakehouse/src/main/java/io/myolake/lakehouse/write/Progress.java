package io.myolake.lakehouse.write;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.internal.TopicIds;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.apache.iceberg.Table;
import org.apache.iceberg.UpdateProperties;
import org.jspecify.annotations.Nullable;

/**
 * How far the live job has come: for each log, the offset below which all tables have everything.
 * It stands in the properties of the table that is committed last.
 *
 * @param committed null before the first commit
 */
public record Progress(Map<String, Long> offsets, @Nullable Instant committed) {
  private static final String PREFIX = "myolake.progress.";
  private static final String TIME = "myolake.committed";
  private static final Pattern GENERATION = Pattern.compile("\\+\\d+\\.");

  /** As it is now. */
  public static Progress of(Lake lake) {
    return of(lake.table(LakeTable.TOTALS).properties());
  }

  private static Progress of(Map<String, String> properties) {
    Map<String, Long> offsets = new TreeMap<>();
    properties.forEach(
        (key, value) -> {
          if (key.startsWith(PREFIX)) {
            offsets.put(key.substring(PREFIX.length()), Long.parseLong(value));
          }
        });
    offsets.keySet().removeIf(new TopicIds(properties)::isReplaced);
    String time = properties.get(TIME);
    return new Progress(offsets, time == null ? null : Instant.parse(time));
  }

  /** The offset of one log; 0 if nothing of it is stored. */
  public long of(String log) {
    return offsets.getOrDefault(log, 0L);
  }

  /**
   * The same in whichever generation of its cluster has come furthest: what lies before that has
   * been read.
   */
  public long ofAnyGeneration(String log) {
    String partition = GENERATION.matcher(log).replaceFirst(".");
    return offsets.entrySet().stream()
        .filter(each -> GENERATION.matcher(each.getKey()).replaceFirst(".").equals(partition))
        .mapToLong(Map.Entry::getValue)
        .max()
        .orElse(0);
  }

  /**
   * Whether a table has no rows past a progress. Both are given as the properties of their tables.
   */
  public static boolean covers(Map<String, String> totals, Map<String, String> table) {
    return new TableOffsets(table)
        .offsets().entrySet().stream()
            .allMatch(
                log ->
                    !totals.containsKey(TIME)
                        || log.getValue()
                            <= Long.parseLong(totals.getOrDefault(PREFIX + log.getKey(), "0")));
  }

  static void advance(Lake lake, Map<String, Long> offsets) {
    Table table = lake.table(LakeTable.TOTALS);
    Progress before = of(table.properties());
    Map<String, Long> further = new TreeMap<>(offsets);
    further.entrySet().removeIf(log -> log.getValue() <= before.of(log.getKey()));
    if (!further.isEmpty()) {
      UpdateProperties update =
          table
              .updateProperties()
              .set(TIME, Instant.now().truncatedTo(ChronoUnit.MILLIS).toString());
      further.forEach((log, offset) -> update.set(PREFIX + log, String.valueOf(offset)));
      update.commit();
    }
  }
}
