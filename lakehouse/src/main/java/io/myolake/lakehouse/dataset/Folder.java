package io.myolake.lakehouse.dataset;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.dataset.internal.ExportLog;
import io.myolake.lakehouse.dataset.internal.PartialOutput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The folder that an export goes to. */
public final class Folder {
  private Folder() {}

  /**
   * Makes it, unless it is there and empty. Nothing is ever written over. It is noted in the table
   * exports, so that a withdrawal of one of the subjects can name it.
   */
  public static void make(
      Lake lake, Dataset dataset, List<String> subjects, String format, Path folder)
      throws IOException {
    PartialOutput.requireFree(folder);
    Files.createDirectories(folder);
    ExportLog.add(lake, dataset, subjects, format, folder);
  }
}
