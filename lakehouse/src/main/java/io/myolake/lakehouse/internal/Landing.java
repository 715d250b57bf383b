package io.myolake.lakehouse.internal;

import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.internal.parquet.DataFileNames;
import io.myolake.lakehouse.internal.storage.WarehouseIo;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.ManifestFile;
import org.apache.iceberg.PartitionSpec;
import org.apache.iceberg.Table;
import org.apache.iceberg.TableProperties;
import org.apache.iceberg.Transaction;
import org.apache.iceberg.UpdatePartitionSpec;

/**
 * Where the live job puts rows at first: in files that all its subjects share, sorted by subject,
 * so that a commit costs the same for any number of them. To Iceberg these are files of a second
 * partitioning, which has no fields. The table's own stays the default.
 *
 * @param lane tells apart the writers of one job, which have different subjects
 */
public record Landing(int lane) {
  /** A commit may have to write a manifest again, so none holds much of a table's history. */
  public static final long MANIFEST_BYTES = 128 << 10;

  private static final Pattern LANE = Pattern.compile("-lane(\\d+)");

  /** Those that the live job writes. */
  public static List<LakeTable> tables() {
    return Arrays.stream(LakeTable.values())
        .filter(
            table ->
                table.isDerived()
                    || Set.of(LakeTable.FRAMES, LakeTable.REJECTS, LakeTable.PREDICTIONS)
                        .contains(table))
        .toList();
  }

  /** Gives a table that second partitioning, if it is partitioned by subject and lacks it. */
  public static void prepare(Table table) {
    if (isBySubject(table.spec()) && spec(table).isEmpty()) {
      Transaction transaction = table.newTransaction();
      UpdatePartitionSpec update = transaction.updateSpec().addNonDefaultSpec();
      table.spec().fields().forEach(field -> update.removeField(field.name()));
      update.commit();
      if (!table.properties().containsKey(TableProperties.MANIFEST_TARGET_SIZE_BYTES)) {
        transaction
            .updateProperties()
            .set(TableProperties.MANIFEST_TARGET_SIZE_BYTES, String.valueOf(MANIFEST_BYTES))
            .commit();
      }
      transaction.commitTransaction();
    }
  }

  /** The partitioning of landed files; empty if rows are not to land in this table. */
  public static Optional<PartitionSpec> spec(Table table) {
    return table.specs().values().stream()
        .filter(spec -> spec.fields().isEmpty() && isBySubject(table.spec()))
        .min(Comparator.comparingInt(PartitionSpec::specId));
  }

  private static boolean isBySubject(PartitionSpec spec) {
    return FileContents.place(spec, "identity", "subject") >= 0;
  }

  /**
   * Whether a location is that of a landed file which has been deleted. Whatever describes it may
   * name a withdrawn subject.
   */
  public static boolean isGone(Table table, String location) {
    return DataFileNames.isLanded(location) && !table.io().newInputFile(location).exists();
  }

  /** For the names of its files. */
  public String note() {
    return "-lane" + lane;
  }

  /** The landed files that a table has now, by their lanes, and the oldest first. */
  public static Collection<List<DataFile>> files(Table table) throws IOException {
    Map<String, List<DataFile>> lanes = new TreeMap<>();
    for (ManifestFile manifest : Manifests.current(table)) {
      if (Manifests.spec(table, manifest).fields().isEmpty()) {
        for (DataFile file : Manifests.files(table, manifest)) {
          if (DataFileNames.isLanded(file.location())) {
            Matcher lane = LANE.matcher(WarehouseIo.name(file.location()));
            lanes
                .computeIfAbsent(lane.find() ? lane.group(1) : "", key -> new ArrayList<>())
                .add(file);
          }
        }
      }
    }
    lanes.values().forEach(own -> own.sort(Comparator.comparing(DataFile::dataSequenceNumber)));
    return lanes.values();
  }
}
