package io.myolake.lakehouse.sql;

import io.myolake.lakehouse.Lake;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.Table;
import org.jspecify.annotations.Nullable;

/**
 * Gives DuckDB paths to read. It has no way to S3 without a download of its own, so such files are
 * copied.
 */
final class LocalFiles implements Closeable {
  private final Map<String, Path> copies = new HashMap<>();
  private @Nullable Path folder;

  List<Path> of(Table table, List<DataFile> files) throws IOException {
    List<Path> paths = new ArrayList<>();
    for (DataFile file : files) {
      Optional<Path> local = Lake.path(table, file);
      paths.add(local.isPresent() ? local.get() : copy(table, file));
    }
    return paths;
  }

  private Path copy(Table table, DataFile file) throws IOException {
    Path copy = copies.get(file.location());
    if (copy == null) {
      if (folder == null) {
        folder = Files.createTempDirectory("myolake-files");
      }
      copy = folder.resolve(copies.size() + ".parquet");
      copies.put(file.location(), copy);
      try (InputStream in =
          table.io().newInputFile(file.location(), file.fileSizeInBytes()).newStream()) {
        Files.copy(in, copy);
      }
    }
    return copy;
  }

  @Override
  public void close() throws IOException {
    for (Path copy : copies.values()) {
      Files.deleteIfExists(copy);
    }
    if (folder != null) {
      Files.deleteIfExists(folder);
    }
  }
}
