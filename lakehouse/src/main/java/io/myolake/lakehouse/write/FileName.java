package io.myolake.lakehouse.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myolake.lakehouse.Subject;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.iceberg.StructLike;
import org.apache.iceberg.Table;
import org.jspecify.annotations.Nullable;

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

  /** The folder with all of a subject's files in a table, and with nobody else's. */
  public static String folder(Table table, Subject subject) {
    return table.locationProvider().newDataLocation(hash(subject.key()));
  }

  static String location(Table table, @Nullable StructLike partition, String note) {
    String study =
        partition == null || partition.size() < 2 ? null : partition.get(0, String.class);
    String subject = partition == null || study == null ? null : partition.get(1, String.class);
    String folder =
        study == null || subject == null
            ? table.locationProvider().newDataLocation("common")
            : folder(table, new Subject(study, subject));
    return folder + "/" + UUID.randomUUID() + note + ".parquet";
  }

  static String listing(Table table, String note) {
    return table.location() + "/metadata/" + UUID.randomUUID() + note + LISTING;
  }

  /** The note of a file that the live job writes, with a message that some row comes from. */
  static String from(Origin origin) {
    return "-log" + hash(origin.log()) + "-" + origin.offset();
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
    new Fence(properties).offsets().forEach((log, offset) -> reached.put(hash(log), offset));
    return location -> {
      Matcher name = FROM_LOG.matcher(location);
      return name.matches()
          && Long.parseLong(name.group(2)) >= reached.getOrDefault(name.group(1), 0L);
    };
  }

  private static String hash(String text) {
    UUID hash = UUID.nameUUIDFromBytes(text.getBytes(UTF_8));
    return HexFormat.of()
        .toHexDigits(hash.getMostSignificantBits() ^ hash.getLeastSignificantBits());
  }
}
