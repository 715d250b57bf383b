package io.myolake.lakehouse.sql;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.internal.damage.DamageNotes;
import io.myolake.lakehouse.internal.parquet.ColumnRanges;
import io.myolake.lakehouse.internal.parquet.DataFileCheck;
import io.myolake.lakehouse.internal.storage.DamagedFileException;
import io.myolake.lakehouse.internal.storage.Scratch;
import io.myolake.lakehouse.internal.storage.WarehouseIo;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.Table;
import org.apache.iceberg.io.InputFile;
import org.jspecify.annotations.Nullable;

/**
 * Gives DuckDB paths to read, of files that have been checked, since it reads no checksums itself.
 * It has no way to S3 without a download of its own, so such files are fetched into the scratch
 * folder: by ranges, if it is known which columns are read.
 */
final class LocalFiles implements Closeable {
  /** What is checked for a query, which may need just one column of a large table. */
  static final long SOME_BYTES = 256_000_000;

  static final long ALL_BYTES = Long.MAX_VALUE;

  private final Scratch scratch;
  private final Map<String, Path> paths = new HashMap<>();
  private final List<Path> copies = new ArrayList<>();
  private long bytesLeft;

  /**
   * Of files beyond this many bytes only the length is checked, and that none is known as damaged.
   */
  LocalFiles(Scratch scratch, long checkedBytes) {
    this.scratch = scratch;
    bytesLeft = checkedBytes;
  }

  List<Path> of(Table table, List<DataFile> files) throws IOException {
    return of(table, files, null);
  }

  /** The same for reading only the columns with some ids; null for all. */
  List<Path> of(Table table, List<DataFile> files, @Nullable Set<Integer> columns)
      throws IOException {
    Set<String> suspects =
        files.stream().mapToLong(DataFile::fileSizeInBytes).sum() > bytesLeft
            ? DamageNotes.names(table)
            : Set.of();
    List<Path> all = new ArrayList<>();
    for (DataFile file : files) {
      if (columns != null && Lake.path(table, file).isEmpty()) {
        Path part = next();
        if (ColumnRanges.fetch(table, file, columns, part)) {
          all.add(part);
          continue;
        }
      }
      if (!paths.containsKey(file.location())) {
        paths.put(file.location(), checked(table, file, suspects));
      }
      all.add(paths.get(file.location()));
    }
    return all;
  }

  private Path checked(Table table, DataFile file, Set<String> suspects) throws IOException {
    Path path = Lake.path(table, file).orElse(null);
    if (path != null
        && file.fileSizeInBytes() > bytesLeft
        && path.toFile().length() == file.fileSizeInBytes()
        && !suspects.contains(WarehouseIo.name(file.location()))) {
      return path;
    }
    bytesLeft -= file.fileSizeInBytes();
    try {
      InputFile sound = DataFileCheck.lately(table, file);
      return path == null ? copy(sound) : path;
    } catch (DamagedFileException e) {
      // It fails again, unless the file has a sound spare.
      return copy(DataFileCheck.open(table, file));
    }
  }

  private Path next() throws IOException {
    Path copy = Files.createTempFile(Files.createDirectories(scratch.folder()), "", ".parquet");
    copies.add(copy);
    return copy;
  }

  private Path copy(InputFile file) throws IOException {
    Path copy = next();
    try (InputStream in = file.newStream();
        OutputStream out = Files.newOutputStream(copy)) {
      in.transferTo(out);
    }
    return copy;
  }

  @Override
  public void close() throws IOException {
    for (Path copy : copies) {
      Files.deleteIfExists(copy);
    }
  }
}
