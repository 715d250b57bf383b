package io.myolake.lakehouse.internal.damage;

import static java.util.Objects.requireNonNull;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.internal.Manifests;
import io.myolake.lakehouse.internal.NeededFiles;
import io.myolake.lakehouse.internal.parquet.DataFileNames;
import io.myolake.lakehouse.internal.storage.Spares;
import io.myolake.lakehouse.internal.storage.WarehouseIo;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.HasTableOperations;
import org.apache.iceberg.ManifestFile;
import org.apache.iceberg.Snapshot;
import org.apache.iceberg.SnapshotSummary;
import org.apache.iceberg.Table;
import org.apache.iceberg.TableMetadata;
import org.apache.iceberg.util.PropertyUtil;

/**
 * Reads a share of a table's files in each round of upkeep, so that damage is found while a backup
 * still has the file. It goes through the manifests and their files in the order of their names,
 * and keeps its place in {@code TABLE/checked}.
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
    List<Snapshot> named = NeededFiles.named(metadata);
    NavigableMap<String, ManifestFile> manifests = Manifests.of(table, named);
    addSpare(io, metadata.metadataFileLocation());
    for (Snapshot snapshot : named) {
      addSpare(io, snapshot.manifestListLocation());
    }
    for (ManifestFile manifest : manifests.values()) {
      addSpare(io, manifest.path());
    }
    Set<String> notes = DamageNotes.names(table);
    Map<String, DataFile> needed = notes.isEmpty() ? Map.of() : NeededFiles.of(table, named).data();
    for (String noted : notes) {
      DataFile file = needed.get(noted);
      if (file == null || DamageNotes.check(table, file).isEmpty()) {
        DamageNotes.forget(table, noted);
      }
    }
    if (!manifests.isEmpty()) {
      long all =
          named.stream()
              .mapToLong(
                  each ->
                      PropertyUtil.propertyAsLong(
                          each.summary(), SnapshotSummary.TOTAL_FILE_SIZE_PROP, 0))
              .max()
              .orElse(0);
      checkShare(table, name, manifests, Math.max(leastBytes, all / MOST_ROUNDS));
    }
  }

  private static void checkShare(
      Table table, LakeTable name, NavigableMap<String, ManifestFile> manifests, long share)
      throws IOException {
    WarehouseIo io = WarehouseIo.of(table);
    String place = table.location() + "/" + FILE;
    String last = io.readNote(place);
    String begun = last.replaceFirst("(?s)/.*", "");
    List<String> order = new ArrayList<>(manifests.tailMap(begun, true).keySet());
    int ahead = order.size();
    order.addAll(manifests.headMap(begun, true).keySet());
    long bytes = share;
    for (int i = 0; i < order.size(); i++) {
      NavigableMap<String, DataFile> files = new TreeMap<>();
      for (DataFile file : Manifests.files(table, requireNonNull(manifests.get(order.get(i))))) {
        files.put(order.get(i) + "/" + WarehouseIo.name(file.location()), file);
      }
      for (Map.Entry<String, DataFile> each :
          (i < ahead ? files.tailMap(last, false) : files.headMap(last, true)).entrySet()) {
        DataFile file = each.getValue();
        if (DamageNotes.check(table, file).isEmpty()
            && Spares.cover(name)
            && DataFileNames.isOwn(file.location())) {
          addSpare(io, file.location());
        }
        bytes -=
            file.fileSizeInBytes()
                * (DataFileNames.isWithoutChecksum(file.location()) ? DECODING : 1);
        if (bytes <= 0) {
          io.writeNote(place, each.getKey());
          return;
        }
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
