package io.myolake.lakehouse.dataset.internal;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.dataset.Dataset;
import io.myolake.lakehouse.write.Change;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;

/** The table exports, from which a withdrawal names the copies of a subject's data. */
public final class ExportLog {
  private ExportLog() {}

  /** To be called before any data is written, so that no copy goes unnoted. */
  public static void add(
      Lake lake, Dataset dataset, List<String> subjects, String format, Path folder)
      throws IOException {
    add(lake, dataset.study(), dataset.name(), subjects, format, folder);
  }

  /** The same for what may be no dataset. */
  public static void add(
      Lake lake, String study, String name, List<String> subjects, String format, Path folder)
      throws IOException {
    new Change(lake, LakeTable.EXPORTS)
        .row()
        .with("dataset", name)
        .with("exported_time", Instant.now())
        .with("format", format)
        .with("path", folder.toAbsolutePath().normalize().toString())
        .with("study", study)
        .with("subjects", subjects)
        .add()
        .commit();
  }
}
