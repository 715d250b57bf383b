package io.myolake.lakehouse.internal.damage;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.internal.NeededFiles;
import io.myolake.lakehouse.internal.parquet.DataFileNames;
import io.myolake.lakehouse.internal.storage.Spares;
import io.myolake.lakehouse.internal.storage.WarehouseIo;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.HasTableOperations;
import org.apache.iceberg.Table;
import org.apache.iceberg.TableMetadata;

/**
 * Reads a share of a table's files in each round of upkeep, so that damage is found while a backup
 * still has the file. It goes through them in the order of their names, and keeps its place in
 * {@code TABLE/checked}.
 */
public final class Scrub {
  /** The name of that file. */
  public static final String FILE = "checked";

  /** With a round each 10 minutes, this many take four weeks. */
  private static final int MOST_ROUNDS = 4000;

  private static final long LEAST_BYTES = 128_000_000;

  /** A file without a checksum of all its bytes is decoded too, and counts this many times. */
  private static final int DECODING = 10;

  private Scrub() {}

  /** Also makes the spares that are missing, as all are in a lake of Myolake 0.1.0. */
  public static void run(Lake lake, LakeTable name) throws IOException {
    run(lake, name, LEAST_BYTES);
  }

  static void run(Lake lake, LakeTable name, long leastBytes) throws IOException {
    Table table = lake.table(name);
    WarehouseIo io = WarehouseIo.of(table);
    TableMetadata metadata = ((HasTableOperations) table).operations().current();
    NeededFiles needed = NeededFiles.of(table, NeededFiles.named(metadata));
    for (String location :
        Stream.concat(
                Stream.of(metadata.metadataFileLocation()), needed.metadata().values().stream())
            .toList()) {
      addSpare(io, location);
    }
    for (String noted : DamageNotes.names(table)) {
      DataFile file = needed.data().get(noted);
      if (file == null || DamageNotes.check(table, file).isEmpty()) {
        DamageNotes.forget(table, noted);
      }
    }
    String place = table.location() + "/" + FILE;
    String last = needed.data().isEmpty() ? "" : io.readNote(place);
    NavigableMap<String, DataFile> files = new TreeMap<>(needed.data());
    long bytes =
        Math.max(
            leastBytes,
            files.values().stream().mapToLong(DataFile::fileSizeInBytes).sum() / MOST_ROUNDS);
    for (DataFile file :
        Stream.concat(
                files.tailMap(last, false).values().stream(),
                files.headMap(last, true).values().stream())
            .toList()) {
      if (DamageNotes.check(table, file).isEmpty()
          && Spares.cover(name)
          && DataFileNames.isOwn(file.location())) {
        addSpare(io, file.location());
      }
      bytes -=
          file.fileSizeInBytes()
              * (DataFileNames.isWithoutChecksum(file.location()) ? DECODING : 1);
      if (bytes <= 0) {
        io.writeNote(place, WarehouseIo.name(file.location()));
        return;
      }
    }
  }

  private static void addSpare(WarehouseIo io, String location) throws IOException {
    Path file = io.path(location).orElse(null);
    if (file != null
        && Files.exists(file)
        && Spares.of(file).filter(Files::notExists).isPresent()) {
      Spares.make(file);
    }
  }
}
