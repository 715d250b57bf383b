package io.myolake.lakehouse.write;

import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.parquet.DataFileNames;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.iceberg.Table;

/**
 * Names data files so that upkeep can judge one without opening it, even if it is torn. A name
 * holds no partition values, since those are users' text.
 */
public final class FileName {
  /** In the name of a file that compaction has filled. */
  public static final String FULL = "-full";

  static final String LISTING = ".files";

  private static final Pattern FROM_LOG =
      Pattern.compile(".*-log([0-9a-f]{16})-(\\d{1,18})\\.(parquet|files)");

  private FileName() {}

  /** The folder of the files in a table that Myolake has written for this subject alone. */
  public static String folder(Table table, Subject subject) {
    return DataFileNames.folder(table, subject);
  }

  static String listing(Table table, String note) {
    return table.location() + "/metadata/" + UUID.randomUUID() + note + LISTING;
  }

  /** The note of a file that the live job writes, with a message that some row comes from. */
  static String from(Origin origin) {
    return "-log" + DataFileNames.hash(origin.log()) + "-" + origin.offset();
  }

  /** Whether the live job has written the file. */
  public static boolean isFromLog(String location) {
    return FROM_LOG.matcher(location).matches();
  }

  /**
   * * Accepts the files that the live job may yet publish to a table with these properties, from
   * its memory or from a checkpoint: those from beyond the table's offsets, however old they are.
   */
  public static Predicate<String> awaitedBy(Map<String, String> properties) {
    Map<String, Long> reached = new HashMap<>();
    new TableOffsets(properties)
        .offsets()
        .forEach((log, offset) -> reached.put(DataFileNames.hash(log), offset));
    return location -> {
      Matcher name = FROM_LOG.matcher(location);
      return name.matches()
          && Long.parseLong(name.group(2)) >= reached.getOrDefault(name.group(1), 0L);
    };
  }
}
