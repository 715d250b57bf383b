package io.myolake.lakehouse.internal.parquet;

import io.myolake.lakehouse.Lake;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.Table;
import org.apache.iceberg.io.InputFile;

/**
 * The large landed files that this process has lately found sound. Each holds many subjects, and
 * whoever goes through those one by one would otherwise read all of it for each.
 */
final class RecentChecks {
  private static final long LARGE = 4 << 20;
  private static final int MOST = 4096;
  private static final Duration TRUSTED = Duration.ofMinutes(10);

  /** From a file's location and time of change to when it was checked. */
  private static final Map<List<Object>, Long> SOUND = new ConcurrentHashMap<>();

  private RecentChecks() {}

  /** The file's bytes, by a check that is only made if there has not just been one. */
  static InputFile checked(Table table, DataFile file) {
    if (!DataFileNames.isLanded(file.location()) || file.fileSizeInBytes() < LARGE) {
      return DataFileCheck.checked(table, file);
    }
    List<Object> version =
        List.of(
            file.location(),
            Lake.path(table, file).map(path -> List.of(path, path.toFile().lastModified())));
    Long checked = SOUND.get(version);
    if (checked != null && System.nanoTime() - checked < TRUSTED.toNanos()) {
      return table.io().newInputFile(file.location());
    }
    InputFile sound = DataFileCheck.checked(table, file);
    if (SOUND.size() >= MOST) {
      SOUND.clear();
    }
    SOUND.put(version, System.nanoTime());
    return sound;
  }
}
