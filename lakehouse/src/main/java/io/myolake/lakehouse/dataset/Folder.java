package io.myolake.lakehouse.dataset;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.write.Change;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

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
    if (Files.exists(folder)) {
      try (Stream<Path> files =
          Files.isDirectory(folder) ? Files.list(folder) : Stream.of(folder)) {
        if (files.findAny().isPresent()) {
          throw new IOException(
              "Cannot export to " + folder + ": it exists and is not an empty folder");
        }
      }
    }
    Files.createDirectories(folder);
    new Change(lake, LakeTable.EXPORTS)
        .row()
        .with("dataset", dataset.name())
        .with("exported_time", Instant.now())
        .with("format", format)
        .with("path", folder.toAbsolutePath().normalize().toString())
        .with("study", dataset.study())
        .with("subjects", subjects)
        .add()
        .commit();
  }
}
