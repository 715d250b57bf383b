package io.myolake.lakehouse.upkeep;

import io.myolake.lakehouse.write.FileName;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.StreamSupport;
import org.apache.iceberg.ExpireSnapshots;
import org.apache.iceberg.HasTableOperations;
import org.apache.iceberg.ManifestFile;
import org.apache.iceberg.ManifestFiles;
import org.apache.iceberg.Snapshot;
import org.apache.iceberg.Table;
import org.apache.iceberg.TableMetadata;
import org.apache.iceberg.io.CloseableIterable;
import org.apache.iceberg.io.FileInfo;
import org.apache.iceberg.io.SupportsPrefixOperations;

/** Expires a table's snapshots, and deletes the files that none of the others needs. */
final class Sweep {
  /** A commit that is under way has metadata files that nothing names yet. */
  private static final Duration COMMITTING = Duration.ofHours(1);

  private Sweep() {}

  /**
   * Tagged snapshots and the current one stay, whatever their age.
   *
   * @param settledMillis data files from before this are committed or given up, unless they are the
   *     live job's
   */
  static void run(Table table, long beforeMillis, long settledMillis) throws IOException {
    table.refresh();
    if (StreamSupport.stream(table.snapshots().spliterator(), false)
        .anyMatch(
            snapshot ->
                snapshot.timestampMillis() < beforeMillis
                    && table.refs().values().stream()
                        .noneMatch(ref -> ref.snapshotId() == snapshot.snapshotId()))) {
      table
          .expireSnapshots()
          .expireOlderThan(beforeMillis)
          .cleanupLevel(ExpireSnapshots.CleanupLevel.METADATA_ONLY)
          .commit();
    }
    // The files that are needed and the job's offsets must be those of one version of the table.
    TableMetadata metadata = ((HasTableOperations) table).operations().refresh();
    Predicate<String> awaited = FileName.awaitedBy(metadata.properties());
    Set<String> needed = needed(table, metadata);
    int version = version(metadata.metadataFileLocation());
    long recent = Instant.now().minus(COMMITTING).toEpochMilli();
    for (FileInfo file : list(table)) {
      String name = name(file.location());
      boolean spared =
          FileName.isFromLog(name)
              ? awaited.test(name)
              : name.endsWith(".parquet")
                  ? file.createdAtMillis() > settledMillis
                  : name.endsWith(".metadata.json")
                      ? version(name) >= version
                      : !name.endsWith(".swap") && file.createdAtMillis() > recent;
      if (!spared && !needed.contains(name)) {
        table.io().deleteFile(file.location());
      }
    }
  }

  static Iterable<FileInfo> list(Table table) {
    return ((SupportsPrefixOperations) table.io()).listPrefix(table.location() + "/");
  }

  /** By name, since a home may have moved. */
  private static Set<String> needed(Table table, TableMetadata metadata) throws IOException {
    Set<String> names = new HashSet<>();
    metadata.statisticsFiles().forEach(file -> names.add(name(file.path())));
    metadata.partitionStatisticsFiles().forEach(file -> names.add(name(file.path())));
    for (Snapshot snapshot : metadata.snapshots()) {
      names.add(name(snapshot.manifestListLocation()));
      if (!snapshot.deleteManifests(table.io()).isEmpty()) {
        throw new IOException(
            "Cannot clean "
                + table.name()
                + ": another engine has written delete files. Compact it and expire its snapshots with that one");
      }
      for (ManifestFile manifest : snapshot.dataManifests(table.io())) {
        if (names.add(name(manifest.path()))) {
          try (CloseableIterable<String> files =
              ManifestFiles.readPaths(manifest, table.io(), metadata.specsById())) {
            files.forEach(file -> names.add(name(file)));
          }
        }
      }
    }
    return names;
  }

  private static int version(String metadataFile) {
    String digits = name(metadataFile).replaceFirst("\\D.*", "");
    return digits.isEmpty() ? Integer.MAX_VALUE : Integer.parseInt(digits);
  }

  private static String name(String location) {
    return location.substring(location.lastIndexOf('/') + 1);
  }
}
