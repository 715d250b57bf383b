package io.myolake.lakehouse.internal;

import static java.util.Objects.requireNonNull;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.internal.storage.WarehouseIo;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.ManifestFile;
import org.apache.iceberg.ManifestFiles;
import org.apache.iceberg.PartitionSpec;
import org.apache.iceberg.Snapshot;
import org.apache.iceberg.Table;
import org.apache.iceberg.io.CloseableIterable;
import org.apache.iceberg.types.Conversions;
import org.apache.iceberg.types.Types;

/** Reads some of a table's manifests, where a scan would read those of all its history. */
public final class Manifests {
  private Manifests() {}

  /** Those of the current snapshot. */
  public static List<ManifestFile> current(Table table) throws IOException {
    Snapshot current = table.currentSnapshot();
    return current == null ? List.of() : NeededFiles.manifests(table, current);
  }

  /** Those of some snapshots, by their names. */
  public static NavigableMap<String, ManifestFile> of(Table table, Iterable<Snapshot> snapshots)
      throws IOException {
    NavigableMap<String, ManifestFile> all = new TreeMap<>();
    for (Snapshot snapshot : snapshots) {
      NeededFiles.manifests(table, snapshot)
          .forEach(each -> all.put(WarehouseIo.name(each.path()), each));
    }
    return all;
  }

  /** The files that one lists as present, without their bounds. */
  public static List<DataFile> files(Table table, ManifestFile manifest) throws IOException {
    return NeededFiles.entries(table, manifest);
  }

  /** The same with their bounds. */
  public static List<DataFile> filesWithBounds(Table table, ManifestFile manifest)
      throws IOException {
    List<DataFile> files = new ArrayList<>();
    try (CloseableIterable<DataFile> entries =
        ManifestFiles.read(manifest, table.io(), table.specs())) {
      entries.forEach(file -> files.add(file.copy()));
    }
    return files;
  }

  public static PartitionSpec spec(Table table, ManifestFile manifest) {
    return requireNonNull(table.specs().get(manifest.partitionSpecId()));
  }

  /** Whether one may list a file of some days, as {@link FileContents#day} counts them. */
  public static boolean mayHave(Table table, ManifestFile manifest, NavigableSet<Integer> days) {
    int place = FileContents.place(spec(table, manifest), "day", "start_time");
    if (place < 0 || manifest.partitions() == null) {
      return days.contains(FileContents.NO_DAY);
    }
    ManifestFile.PartitionFieldSummary range = manifest.partitions().get(place);
    if (range.lowerBound() == null || range.upperBound() == null || range.containsNull()) {
      return !days.isEmpty();
    }
    return !days.subSet(day(range.lowerBound()), true, day(range.upperBound()), true).isEmpty();
  }

  private static int day(ByteBuffer bound) {
    return Conversions.<Integer>fromByteBuffer(Types.DateType.get(), bound);
  }

  /**
   * The id of a table's current snapshot, which changes with each commit, or 0 before the first.
   */
  public static long currentSnapshot(Lake lake, LakeTable table) {
    Snapshot current = lake.table(table).currentSnapshot();
    return current == null ? 0 : current.snapshotId();
  }
}
