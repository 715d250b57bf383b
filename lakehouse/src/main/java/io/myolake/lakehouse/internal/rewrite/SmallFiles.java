package io.myolake.lakehouse.internal.rewrite;

import static java.util.Objects.requireNonNullElse;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.internal.FileContents;
import io.myolake.lakehouse.internal.Manifests;
import io.myolake.lakehouse.internal.SameThreadExecutor;
import io.myolake.lakehouse.internal.damage.DamageNotes;
import io.myolake.lakehouse.internal.parquet.DataFileNames;
import io.myolake.lakehouse.internal.parquet.FileLayout;
import io.myolake.lakehouse.internal.storage.WarehouseIo;
import io.myolake.lakehouse.write.FileName;
import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.ManifestFile;
import org.apache.iceberg.RewriteFiles;
import org.apache.iceberg.Table;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.io.CloseableIterable;
import org.apache.iceberg.util.PartitionMap;

/** Merges the small files of a partition. A damaged one is noted, and left as it is. */
public final class SmallFiles {
  /** A file of this size is left as it is. */
  private static final long LARGE = 16 << 20;

  /** In a partition that still grows, so many files of about one size make one of the next. */
  private static final int TIER = 8;

  /** All files up to this size are of the first. */
  private static final long SMALLEST = 32 << 10;

  /** A partition whose small files take no more than this is merged whole after any quiet round. */
  private static final long CHEAP = 1 << 20;

  /** The days that the last call has found changed. */
  private Set<Integer> recent = Set.of();

  /** The last commit that has been looked at, by its sequence number. */
  private long seen = -1;

  /** The days that have changed since they were last merged whole. */
  private final NavigableSet<Integer> open = new TreeSet<>();

  /** Leaves as few files as it can, in every partition. */
  public static void mergeAll(Table table) throws IOException {
    merge(table, Lake.plan(table.newScan().includeColumnStats()), partition -> true);
  }

  /**
   * Looks only at the days that have changed since the last call, which was for the same table. A
   * day is merged whole once it is over and has had a quiet round. Until then a row is rewritten
   * only when that makes its file several times larger.
   */
  public void mergeChanged(Table table, LocalDate today) throws IOException {
    List<ManifestFile> manifests = Manifests.current(table);
    Set<Integer> changed = new HashSet<>();
    for (ManifestFile manifest : manifests) {
      for (DataFile file :
          manifest.sequenceNumber() > seen
              ? Manifests.files(table, manifest)
              : List.<DataFile>of()) {
        if (requireNonNullElse(file.fileSequenceNumber(), Long.MAX_VALUE) > seen
            && isSmall(file)
            && (seen < 0 || !WarehouseIo.name(file.location()).contains(SortedFiles.MERGED))) {
          changed.add(FileContents.day(table, file));
        }
      }
    }
    open.addAll(changed);
    IntPredicate over =
        day -> day != FileContents.NO_DAY && day < today.toEpochDay() && !changed.contains(day);
    NavigableSet<Integer> due = new TreeSet<>(open);
    due.removeIf(day -> !over.test(day) && !changed.contains(day) && !recent.contains(day));
    List<DataFile> files = new ArrayList<>();
    for (ManifestFile manifest : manifests) {
      if (Manifests.mayHave(table, manifest, due)) {
        Manifests.filesWithBounds(table, manifest).stream()
            .filter(file -> due.contains(FileContents.day(table, file)))
            .forEach(files::add);
      }
    }
    long latest = manifests.stream().mapToLong(ManifestFile::sequenceNumber).max().orElse(seen);
    merge(
        table,
        files,
        partition -> {
          int day = FileContents.day(table, partition.get(0));
          return over.test(day)
              || (!changed.contains(day)
                  && partition.stream().mapToLong(DataFile::fileSizeInBytes).sum() <= CHEAP);
        });
    recent = changed;
    open.removeIf(over::test);
    seen = Math.max(seen, latest);
  }

  private static boolean isSmall(DataFile file) {
    return file.fileSizeInBytes() < LARGE
        && !file.location().endsWith(FileName.FULL + ".parquet")
        && !DataFileNames.isLanded(file.location());
  }

  private static int tier(DataFile file) {
    int tier = 0;
    for (long size = SMALLEST; size < file.fileSizeInBytes(); size *= TIER) {
      tier++;
    }
    return tier;
  }

  private static void merge(Table table, List<DataFile> files, Predicate<List<DataFile>> whole)
      throws IOException {
    PartitionMap<List<DataFile>> partitions = PartitionMap.create(table.specs());
    files.stream()
        .filter(SmallFiles::isSmall)
        .forEach(
            file ->
                partitions
                    .computeIfAbsent(file.specId(), file.partition(), ArrayList::new)
                    .add(file));
    RewriteFiles rewrite = SameThreadExecutor.runs(table.newRewrite());
    Map<Integer, SortedFiles> bySpec = new HashMap<>();
    for (List<DataFile> partition : partitions.values()) {
      DataFile any = partition.get(0);
      for (List<DataFile> group :
          whole.test(partition) ? List.of(partition) : fullTiers(partition)) {
        if (group.size() > 1) {
          group.removeIf(file -> DamageNotes.check(table, file).isPresent());
        }
        if (group.size() > 1) {
          merge(
              table,
              group,
              bySpec.computeIfAbsent(
                  any.specId(),
                  id ->
                      new SortedFiles(
                          new FileLayout(table, FileContents.spec(table, any)),
                          SortedFiles.MERGED,
                          rewrite::addFile)));
          group.forEach(rewrite::deleteFile);
        }
      }
    }
    if (!bySpec.isEmpty()) {
      rewrite.validateFromSnapshot(table.currentSnapshot().snapshotId()).commit();
    }
  }

  private static List<List<DataFile>> fullTiers(List<DataFile> partition) {
    return partition.stream()
        .collect(Collectors.groupingBy(SmallFiles::tier, Collectors.toCollection(ArrayList::new)))
        .values()
        .stream()
        .filter(tier -> tier.size() >= TIER)
        .<List<DataFile>>map(tier -> tier)
        .toList();
  }

  private static void merge(Table table, List<DataFile> group, SortedFiles merged)
      throws IOException {
    Optional<String> time = SortedFiles.time(table.schema());
    group.sort(
        Comparator.<DataFile>comparingLong(
                file ->
                    time.map(name -> FileContents.least(table, file, name).orElse(Long.MIN_VALUE))
                        .orElse(0L))
            .thenComparing(DataFile::dataSequenceNumber));
    for (DataFile file : group) {
      try (CloseableIterable<Record> rows = Lake.rowsOf(table, file, table.schema())) {
        rows.forEach(merged::add);
      }
      merged.flushIfFull();
    }
    merged.flush();
  }
}
