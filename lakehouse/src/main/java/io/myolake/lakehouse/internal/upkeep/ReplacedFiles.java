package io.myolake.lakehouse.internal.upkeep;

import static java.util.Objects.requireNonNullElse;

import io.myolake.lakehouse.internal.FileContents;
import io.myolake.lakehouse.internal.Manifests;
import io.myolake.lakehouse.internal.parquet.DataFileNames;
import io.myolake.lakehouse.internal.storage.WarehouseIo;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.StreamSupport;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.ExpireSnapshots;
import org.apache.iceberg.ManifestFile;
import org.apache.iceberg.Snapshot;
import org.apache.iceberg.Table;

/**
 * Expires snapshots, and deletes the data files that go with them. It lists no folder, and reads
 * only the manifests of those files' days.
 */
final class ReplacedFiles {
  private ReplacedFiles() {}

  /** Tagged snapshots and the current one stay, whatever their age. */
  static void expire(Table table, long beforeMillis) throws IOException {
    ExpireSnapshots expiry = SnapshotExpiry.before(table, beforeMillis);
    List<Snapshot> expired = expiry.apply();
    if (expired.isEmpty()) {
      return;
    }
    Set<Long> ids = expired.stream().map(Snapshot::snapshotId).collect(Collectors.toSet());
    Map<String, ManifestFile> dropped = Manifests.of(table, expired);
    dropped
        .keySet()
        .removeAll(
            Manifests.of(
                    table,
                    StreamSupport.stream(table.snapshots().spliterator(), false)
                        .filter(each -> !ids.contains(each.snapshotId()))
                        .toList())
                .keySet());
    Map<String, DataFile> unneeded = new HashMap<>();
    for (ManifestFile manifest : dropped.values()) {
      Manifests.files(table, manifest)
          .forEach(file -> unneeded.put(WarehouseIo.name(file.location()), file));
    }
    expiry.commit();

    table.refresh();
    NavigableSet<Integer> days = new TreeSet<>();
    unneeded.values().forEach(file -> days.add(FileContents.day(table, file)));
    for (ManifestFile manifest : Manifests.of(table, table.snapshots()).values()) {
      if (Manifests.mayHave(table, manifest, days)) {
        Manifests.files(table, manifest)
            .forEach(file -> unneeded.remove(WarehouseIo.name(file.location())));
      }
    }
    long first = expired.stream().mapToLong(Snapshot::sequenceNumber).min().orElseThrow();
    if (!unneeded.isEmpty() && hasAllSince(table, first)) {
      unneeded.values().stream()
          .map(DataFile::location)
          .filter(DataFileNames::isOwn)
          .forEach(table.io()::deleteFile);
    }
  }

  /** While a newer file is missing, a replaced one may be all that has its rows. */
  private static boolean hasAllSince(Table table, long sequence) throws IOException {
    for (ManifestFile manifest : Manifests.current(table)) {
      for (DataFile file :
          manifest.sequenceNumber() > sequence
              ? Manifests.files(table, manifest)
              : List.<DataFile>of()) {
        if (requireNonNullElse(file.fileSequenceNumber(), Long.MAX_VALUE) > sequence
            && !table.io().newInputFile(file.location()).exists()) {
          return false;
        }
      }
    }
    return true;
  }
}
