package io.myolake.lakehouse.internal.backup;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.TableRow;
import io.myolake.lakehouse.write.Change;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.iceberg.expressions.Expressions;
import org.jspecify.annotations.Nullable;

/** The table backups, from which a withdrawal names the places that it has yet to reach. */
public final class BackupLog {
  private BackupLog() {}

  /** One text for all spellings of a place. */
  public static String place(String given) {
    return given.startsWith("s3://")
        ? given.replaceFirst("/+$", "")
        : Path.of(given).toAbsolutePath().normalize().toString().replace(File.separatorChar, '/');
  }

  /**
   * From each place to the time that it reaches, which is the epoch until a backup there has ended.
   */
  public static Map<String, Instant> all(Lake lake) throws IOException {
    Map<String, Instant> all = new TreeMap<>();
    for (TableRow row :
        lake.has(LakeTable.BACKUPS) ? lake.rows(LakeTable.BACKUPS) : List.<TableRow>of()) {
      all.put(
          row.text("place"),
          row.row().getField("reached_time") == null ? Instant.EPOCH : row.time("reached_time"));
    }
    return all;
  }

  static void note(Lake lake, String place, @Nullable Instant reached) throws IOException {
    new Change(lake, LakeTable.BACKUPS)
        .drop(Expressions.alwaysTrue(), List.of("place"), row -> row.text("place").equals(place))
        .row()
        .with("place", place)
        .with("reached_time", reached)
        .add()
        .commit();
  }
}
