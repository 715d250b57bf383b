package io.myolake.lakehouse.internal.damage;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.internal.parquet.DataFileCheck;
import io.myolake.lakehouse.internal.parquet.DataFileNames;
import io.myolake.lakehouse.internal.storage.DamagedFileException;
import io.myolake.lakehouse.internal.storage.WarehouseIo;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.Table;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.io.CloseableIterable;

/**
 * Remembers the data files that have failed a checksum, so that status and sql know of them without
 * reading them. A note is {@code TABLE/damaged/NAME.found}, with the reason as its text.
 */
public final class DamageNotes {
  private static final System.Logger LOG = System.getLogger(DamageNotes.class.getName());
  private static final String FOLDER = "/damaged";
  private static final String ENDING = ".found";

  private DamageNotes() {}

  /** It also has the files that are set aside. */
  static String folder(Table table) {
    return table.location() + FOLDER;
  }

  /** Whether a file lies in that folder of its table. */
  public static boolean isInFolder(String location) {
    return location.endsWith(FOLDER + "/" + WarehouseIo.name(location));
  }

  private static String location(Table table, String name) {
    return folder(table) + "/" + name + ENDING;
  }

  /** Reads a file through. If it is damaged, this notes that and gives the reason. */
  public static Optional<String> check(Table table, DataFile file) {
    try {
      DataFileCheck.checked(table, file);
      if (DataFileNames.isWithoutChecksum(file.location())) {
        decode(table, file);
      }
      return Optional.empty();
    } catch (DamagedFileException e) {
      note(table, file, e.reason());
      return Optional.of(e.reason());
    }
  }

  private static void decode(Table table, DataFile file) {
    try (CloseableIterable<Record> rows = Lake.rowsOf(table, file, table.schema())) {
      rows.forEach(row -> {});
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Does without the note if it cannot be written. */
  public static void note(Table table, DataFile file, String reason) {
    try {
      WarehouseIo.of(table).writeNote(location(table, WarehouseIo.name(file.location())), reason);
    } catch (IOException | RuntimeException e) {
      LOG.log(
          System.Logger.Level.WARNING, "Cannot note that " + file.location() + " is damaged", e);
    }
  }

  /** The names of the files that have one. */
  public static Set<String> names(Table table) {
    return WarehouseIo.of(table).list(folder(table)).stream()
        .map(file -> WarehouseIo.name(file.location()))
        .filter(name -> name.endsWith(ENDING))
        .map(name -> name.substring(0, name.length() - ENDING.length()))
        .collect(Collectors.toSet());
  }

  static void forget(Table table, String name) {
    table.io().deleteFile(location(table, name));
  }
}
