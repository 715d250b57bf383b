package io.myolake.lakehouse.internal.backup;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.internal.damage.Loss;
import io.myolake.lakehouse.internal.parquet.DataFileCheck;
import io.myolake.lakehouse.upkeep.Withdrawal;
import io.myolake.lakehouse.write.Progress;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apache.iceberg.ContentFileParser;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.HasTableOperations;
import org.apache.iceberg.SnapshotRef;
import org.apache.iceberg.Table;
import org.apache.iceberg.TableMetadata;
import org.apache.iceberg.TableMetadataParser;
import org.jspecify.annotations.Nullable;

/**
 * Brings a backup up to a lake's present commit. Data files never change, so only new ones are
 * copied. The new index comes after them, and nothing is deleted before that is whole. The caller
 * has the turn to change the tables.
 */
public final class Backup {
  private static final Duration PATIENCE = Duration.ofSeconds(20);
  private static final Duration PAUSE = Duration.ofMillis(100);

  private final Lake lake;
  private final BackupPlace place;
  private final boolean deep;
  private long copied;
  private long copiedBytes;

  /**
   * What a backup holds, and how much of that has just been copied.
   *
   * @param reached the tables are as they were then
   */
  public record Result(
      String place, Instant reached, long files, long bytes, long copiedFiles, long copiedBytes) {}

  private Backup(Lake lake, BackupPlace place, boolean deep) {
    this.lake = lake;
    this.place = place;
    this.deep = deep;
  }

  /**
   * Does it.
   *
   * @param home the home's own small files
   * @param deep whether the files that it has already are read too, and copied again if damaged
   */
  public static Result run(
      Lake lake, String to, Map<String, byte[]> home, boolean deep, Consumer<String> warnings)
      throws IOException {
    try (BackupPlace place = new BackupPlace(lake.address(), to)) {
      String identity = metadata(lake.table(LakeTable.FRAMES)).uuid();
      if (place.indexes.isEmpty()
          ? place.hasOthers()
          : !place.latest().identity().equals(identity)) {
        throw new IOException(
            "Cannot back up to "
                + place.root
                + ": it has "
                + (place.indexes.isEmpty() ? "other files" : "the backup of another home")
                + ". Choose a new or empty folder");
      }
      if (!BackupLog.all(lake).containsKey(place.root)) {
        BackupLog.note(lake, place.root, null);
      }
      Result result = new Backup(lake, place, deep).write(home, warnings);
      BackupLog.note(lake, place.root, result.reached);
      return result;
    }
  }

  private static TableMetadata metadata(Table table) {
    return ((HasTableOperations) table).operations().current();
  }

  private Result write(Map<String, byte[]> home, Consumer<String> warnings) throws IOException {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    Instant time;
    Map<LakeTable, TableMetadata> versions = new EnumMap<>(LakeTable.class);
    while (true) {
      time = Instant.now().truncatedTo(ChronoUnit.MILLIS);
      // The job commits table after table, and notes its progress last.
      Map<String, String> progress = lake.table(LakeTable.TOTALS).properties();
      Arrays.stream(LakeTable.values())
          .forEach(name -> versions.put(name, metadata(lake.table(name))));
      if (versions.values().stream()
          .allMatch(version -> Progress.covers(progress, version.properties()))) {
        break;
      }
      if (System.nanoTime() - deadline > 0) {
        warnings.accept(
            "The job has stopped within a commit, so the backup may lack rows of its last seconds. Start up or run, and back up again");
        break;
      }
      LockSupport.parkNanos(PAUSE.toNanos());
    }
    Map<String, BackupIndex.TableCopy> tables = new TreeMap<>();
    for (Map.Entry<LakeTable, TableMetadata> table : versions.entrySet()) {
      tables.put(table.getKey().toString(), copy(table.getKey(), table.getValue()));
    }
    Map<String, String> own = new TreeMap<>();
    home.forEach((path, bytes) -> own.put(path, Base64.getEncoder().encodeToString(bytes)));
    BackupIndex index = new BackupIndex(BackupIndex.VERSION, time.toString(), tables, own);
    prune(place.write(index), index);
    LongSummaryStatistics sizes =
        tables.values().stream()
            .flatMap(table -> table.files().values().stream())
            .mapToLong(BackupIndex.FileCopy::bytes)
            .summaryStatistics();
    return new Result(place.root, time, sizes.getCount(), sizes.getSum(), copied, copiedBytes);
  }

  private BackupIndex.TableCopy copy(LakeTable name, TableMetadata version) throws IOException {
    Table table = lake.table(name);
    Map<String, BackupIndex.FileCopy> before =
        place.indexes.isEmpty() || !place.latest().tables().containsKey(name.toString())
            ? Map.of()
            : place.latest().of(name).files();
    Map<String, BackupIndex.FileCopy> files = new TreeMap<>();
    Map<String, List<String>> refs = new TreeMap<>();
    for (Map.Entry<String, SnapshotRef> ref : version.refs().entrySet()) {
      List<String> paths = new ArrayList<>();
      for (DataFile file :
          Lake.plan(
              table.newScan().useSnapshot(ref.getValue().snapshotId()).includeColumnStats())) {
        String path = BackupPlace.path(file.location());
        paths.add(path);
        if (!files.containsKey(path)) {
          files.put(path, copy(name.toString(), table, file, before.get(path)));
        }
      }
      refs.put(ref.getKey(), paths);
    }
    ObjectNode bare = (ObjectNode) BackupIndex.JSON.readTree(TableMetadataParser.toJson(version));
    bare.remove(
        List.of(
            "snapshots",
            "snapshot-log",
            "metadata-log",
            "refs",
            "statistics",
            "partition-statistics",
            "current-snapshot-id"));
    return new BackupIndex.TableCopy(bare.toString(), files, refs);
  }

  private BackupIndex.FileCopy copy(
      String name, Table table, DataFile file, BackupIndex.@Nullable FileCopy known)
      throws IOException {
    String path = BackupPlace.path(file.location());
    String own = BackupPlace.place(name, path);
    if (known != null
        && place.sizes.getOrDefault(own, -1L) == known.bytes()
        && (!deep || place.sound(name, path, known).isPresent())) {
      return known;
    }
    copied++;
    copiedBytes += file.fileSizeInBytes();
    long checksum = place.copy(DataFileCheck.open(table, file), place.root + "/" + own);
    return new BackupIndex.FileCopy(
        ContentFileParser.toJson(file, requireNonNull(table.specs().get(file.specId()))),
        file.fileSizeInBytes(),
        checksum);
  }

  /**
   * An earlier backup stays if it may have frames that the lake has lost since, unless someone has
   * withdrawn.
   */
  private void prune(String name, BackupIndex latest) throws IOException {
    Instant lost =
        Loss.all(lake).stream()
            .filter(loss -> loss.frames() != null)
            .map(Loss::found)
            .max(Comparator.naturalOrder())
            .orElse(Instant.MIN);
    Instant withdrawn =
        Withdrawal.all(lake).stream()
            .map(each -> Objects.requireNonNullElse(each.finished(), Instant.now()).plusSeconds(1))
            .max(Comparator.naturalOrder())
            .orElse(Instant.MIN);
    Map<String, BackupIndex> kept = new HashMap<>(place.indexes);
    kept.values()
        .removeIf(index -> !index.reached().isBefore(lost) || index.reached().isBefore(withdrawn));
    kept.put(name, latest);
    Set<String> needed = new HashSet<>(kept.keySet());
    kept.values()
        .forEach(
            index ->
                index
                    .tables()
                    .forEach(
                        (table, copy) ->
                            copy.files()
                                .keySet()
                                .forEach(path -> needed.add("data/" + table + "/" + path))));
    // The indexes go first, so that none names a file that is gone.
    place.sizes.keySet().stream()
        .filter(
            path ->
                !needed.contains(path) && path.matches("index-\\d+\\.json\\.gz|data/.*\\.parquet"))
        .sorted(Comparator.reverseOrder())
        .forEach(place::delete);
  }
}
