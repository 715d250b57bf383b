package io.myolake.lakehouse.internal.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.FileContents;
import io.myolake.lakehouse.internal.storage.WarehouseIo;
import java.util.HexFormat;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.iceberg.StructLike;
import org.apache.iceberg.Table;
import org.jspecify.annotations.Nullable;

/** Where Myolake puts its data files, and how it knows them from another engine's. */
public final class DataFileNames {
  private static final String COMMON = "common";
  private static final String LANDED = "landed";

  /** Begins the name of each file that has a {@link FileChecksum}, with that one's version. */
  private static final String CHECKSUMMED = "c1-";

  private static final Pattern OWN =
      Pattern.compile(
          "(?s).*/("
              + COMMON
              + "|"
              + LANDED
              + "|[0-9a-f]{16})/(c\\d+-)?[0-9a-f-]{36}(-[\\w-]+)?\\.parquet");

  private DataFileNames() {}

  /** The folder of the files that are one subject's alone. */
  public static String folder(Table table, Subject subject) {
    return table.locationProvider().newDataLocation(hash(subject.key()));
  }

  static String next(FileLayout layout, @Nullable StructLike partition, String note) {
    String folder =
        FileContents.owner(layout.spec, partition)
            .map(subject -> folder(layout.table, subject))
            .orElseGet(
                () ->
                    layout
                        .table
                        .locationProvider()
                        .newDataLocation(layout.lands ? LANDED : COMMON));
    return folder + "/" + CHECKSUMMED + UUID.randomUUID() + note + ".parquet";
  }

  /** Whether Myolake has written a file. */
  public static boolean isOwn(String location) {
    return OWN.matcher(location).matches();
  }

  /** Whether it has done so for one subject alone. */
  public static boolean isOfOneSubject(String location) {
    Matcher own = OWN.matcher(location);
    return own.matches() && !own.group(1).equals(COMMON) && !own.group(1).equals(LANDED);
  }

  /** Whether the live job has done so for all its subjects, and upkeep is yet to part them. */
  public static boolean isLanded(String location) {
    return location.endsWith("/" + LANDED + "/" + WarehouseIo.name(location)) && isOwn(location);
  }

  /** Whether Myolake 0.1.0 has, which gave only its pages checksums. */
  public static boolean isWithoutChecksum(String location) {
    return isOwn(location) && !hasChecksum(location);
  }

  static boolean hasChecksum(String location) {
    return isOwn(location) && WarehouseIo.name(location).startsWith(CHECKSUMMED);
  }

  /** Stands for users' text in a name. */
  public static String hash(String text) {
    UUID hash = UUID.nameUUIDFromBytes(text.getBytes(UTF_8));
    return HexFormat.of()
        .toHexDigits(hash.getMostSignificantBits() ^ hash.getLeastSignificantBits());
  }
}
