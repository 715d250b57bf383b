package io.myolake.lakehouse.internal.upkeep;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.internal.NeededFiles;
import io.myolake.lakehouse.internal.damage.DamageNotes;
import io.myolake.lakehouse.internal.damage.Scrub;
import io.myolake.lakehouse.internal.parquet.DataFileNames;
import io.myolake.lakehouse.internal.storage.CatalogException;
import io.myolake.lakehouse.internal.storage.LastCommit;
import io.myolake.lakehouse.internal.storage.Spares;
import io.myolake.lakehouse.internal.storage.WarehouseIo;
import io.myolake.lakehouse.write.FileName;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.ExpireSnapshots;
import org.apache.iceberg.HasTableOperations;
import org.apache.iceberg.PartitionStatisticsFile;
import org.apache.iceberg.StatisticsFile;
import org.apache.iceberg.Table;
import org.apache.iceberg.TableMetadata;
import org.apache.iceberg.io.FileInfo;

/** Expires a table's snapshots, and deletes the files that none of the others needs. */
public final class SnapshotExpiry {
  /** Another engine may be about to commit its files. This is Iceberg's usual wait for that. */
  static final Duration OTHERS_WAIT = Duration.ofDays(3);

  private static final String SETTLED = "myolake.settled";

  private SnapshotExpiry() {}

  /**
   * Tagged snapshots and the current one stay, whatever their age.
   *
   * @param settledMillis Myolake's data files from before this are committed or given up, unless
   *     they are the live job's
   */
  public static void run(Lake lake, LakeTable which, long beforeMillis, long settledMillis)
      throws IOException {
    Table table = lake.table(which);
    if (StreamSupport.stream(table.snapshots().spliterator(), false)
        .anyMatch(
            snapshot ->
                snapshot.timestampMillis() < beforeMillis
                    && table.refs().values().stream()
                        .noneMatch(ref -> ref.snapshotId() == snapshot.snapshotId()))) {
      before(table, beforeMillis).commit();
    }
    List<FileInfo> files = WarehouseIo.of(table).list(table.location());
    if (LastCommit.isBehind(table, LastCommit.committed(files))) {
      throw new CatalogException(lake.address(), LastCommit.behind(table), null);
    }
    settle(table, files);
    // The files that are needed and the job's offsets must be those of one version of the table.
    TableMetadata metadata = ((HasTableOperations) table).operations().refresh();
    NeededFiles needed = NeededFiles.of(table, metadata.snapshots());
    Predicate<FileInfo> spared = spared(metadata, settledMillis);
    boolean sound = isSound(table, metadata, needed, files);
    for (FileInfo file : files) {
      String name = original(file.location());
      if (!needed.has(name) && !spared.test(file) && (sound || !name.endsWith(".parquet"))) {
        table.io().deleteFile(file.location());
      }
    }
  }

  /**
   * A commit whose outcome is unknown may still reach the catalog, for as long as the table stays
   * as it is. One more commit ends that.
   */
  private static void settle(Table table, List<FileInfo> files) {
    if (LastCommit.isBehind(table, LastCommit.committed(files) + 1)) {
      table.updateProperties().set(SETTLED, Instant.now().toString()).commit();
    }
  }

  /**
   * While a file is missing, one that seems unneeded may be the same under another name, or have
   * its rows.
   */
  private static boolean isSound(
      Table table, TableMetadata metadata, NeededFiles needed, List<FileInfo> files)
      throws IOException {
    Set<String> present =
        files.stream().map(file -> WarehouseIo.name(file.location())).collect(Collectors.toSet());
    Predicate<DataFile> isThere =
        file ->
            present.contains(WarehouseIo.name(file.location()))
                || table.io().newInputFile(file.location()).exists();
    return needed.data().values().stream().allMatch(isThere)
        || NeededFiles.of(table, Stream.ofNullable(metadata.currentSnapshot()).toList())
            .data()
            .values()
            .stream()
            .allMatch(isThere);
  }

  private static Predicate<FileInfo> spared(TableMetadata metadata, long settledMillis) {
    Predicate<String> awaited = FileName.awaitedBy(metadata.properties());
    Set<String> statistics =
        Stream.concat(
                metadata.statisticsFiles().stream().map(StatisticsFile::path),
                metadata.partitionStatisticsFiles().stream().map(PartitionStatisticsFile::path))
            .map(WarehouseIo::name)
            .collect(Collectors.toSet());
    int version = LastCommit.version(metadata.metadataFileLocation()).orElse(0);
    long recent = Instant.now().minus(OTHERS_WAIT).toEpochMilli();
    return file -> {
      String name = original(file.location());
      if (isRecord(file.location()) || statistics.contains(name)) {
        return true;
      }
      if (FileName.isFromLog(name)) {
        return awaited.test(name);
      }
      if (name.endsWith(".metadata.json")) {
        return LastCommit.version(name).orElse(version) >= version;
      }
      boolean ownData =
          DataFileNames.isOwn(file.location())
              || file.location().endsWith(".parquet" + Spares.ENDING);
      return !name.endsWith(".swap") && file.createdAtMillis() > (ownData ? settledMillis : recent);
    };
  }

  /** Whether a file is one of those in which Myolake keeps track of a table. */
  public static boolean isRecord(String location) {
    return Set.of(LastCommit.FILE, Scrub.FILE).contains(WarehouseIo.name(location))
        || DamageNotes.isInFolder(location);
  }

  /** A spare goes with the file that it is of. */
  public static String original(String location) {
    String name = WarehouseIo.name(location);
    return name.endsWith(Spares.ENDING)
        ? name.substring(0, name.length() - Spares.ENDING.length())
        : name;
  }

  /** It deletes their manifests, and leaves their data files. */
  static ExpireSnapshots before(Table table, long millis) {
    return table
        .expireSnapshots()
        .expireOlderThan(millis)
        .cleanupLevel(ExpireSnapshots.CleanupLevel.METADATA_ONLY);
  }
}
