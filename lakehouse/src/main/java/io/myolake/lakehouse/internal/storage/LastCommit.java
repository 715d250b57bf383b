package io.myolake.lakehouse.internal.storage;

import io.myolake.lakehouse.LakeAddress;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.iceberg.HasTableOperations;
import org.apache.iceberg.Table;
import org.apache.iceberg.TableMetadata;
import org.apache.iceberg.TableOperations;
import org.apache.iceberg.io.FileInfo;

/**
 * What the warehouse knows of a table's last commit. A catalog from a backup, or one that SQLite
 * has rolled back with the log of an earlier copy, would otherwise show old rows as the present
 * ones, and upkeep would delete the newer files.
 *
 * <p>The file {@code TABLE/committed} has its version, 1, and the name of the metadata file that
 * the catalog has last taken from Myolake.
 */
public final class LastCommit {
  /** The name of that file. */
  public static final String FILE = "committed";

  private static final System.Logger LOG = System.getLogger(LastCommit.class.getName());
  private static final Pattern METADATA = Pattern.compile("(\\d{1,9})-[^/]*\\.metadata\\.json");
  private static final Pattern NOTE = Pattern.compile("1 (" + METADATA + ")\n");

  private LastCommit() {}

  /** The number in the name of a metadata file, which each commit raises by one. */
  public static OptionalInt version(String location) {
    Matcher name = METADATA.matcher(WarehouseIo.name(location));
    return name.matches() ? OptionalInt.of(Integer.parseInt(name.group(1))) : OptionalInt.empty();
  }

  /** The commit holds whether or not this works. */
  static void note(WarehouseIo io, TableMetadata committed) {
    try {
      io.writeNote(
          committed.location() + "/" + FILE,
          "1 " + WarehouseIo.name(committed.metadataFileLocation()) + "\n");
    } catch (IOException | RuntimeException e) {
      LOG.log(System.Logger.Level.WARNING, "Cannot note the commit in " + committed.location(), e);
    }
  }

  /** The name of the metadata file that has been noted, if the table has that. */
  static Optional<String> noted(WarehouseIo io, String table) throws IOException {
    Matcher note = NOTE.matcher(io.readNote(table + "/" + FILE));
    return note.matches() && io.newInputFile(table + "/metadata/" + note.group(1)).exists()
        ? Optional.of(note.group(1))
        : Optional.empty();
  }

  /** Fails if the catalog is behind the note, or without one behind the files. */
  public static void check(LakeAddress address, Table table) {
    try {
      WarehouseIo io = WarehouseIo.of(table);
      Optional<String> noted = noted(io, table.location());
      int committed =
          noted.isPresent()
              ? version(noted.get()).orElseThrow()
              : committed(io.list(table.location() + "/metadata"));
      if (isBehind(table, committed)) {
        throw new CatalogException(address, behind(table), null);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * A version that these files show to have been committed. The newest may be of a commit that has
   * failed, but the one that it builds on is not.
   */
  public static int committed(Collection<FileInfo> files) {
    return files.stream().flatMapToInt(file -> version(file.location()).stream()).max().orElse(0)
        - 1;
  }

  /** Whether the catalog lacks a version that was committed before this call. */
  public static boolean isBehind(Table table, int committed) {
    TableOperations catalog = ((HasTableOperations) table).operations();
    return version(catalog.current().metadataFileLocation()).orElse(committed) < committed
        && version(catalog.refresh().metadataFileLocation()).orElse(committed) < committed;
  }

  /** The reason to refuse such a catalog. */
  public static String behind(Table table) {
    return "it is older than the files of "
        + table.name().replaceFirst(".*\\.", "")
        + ", as after a restore from a backup or a copy over an earlier one";
  }
}
