package io.myolake.lakehouse.write;

import io.myolake.lakehouse.internal.Landing;
import io.myolake.lakehouse.internal.parquet.BatchRecords;
import io.myolake.lakehouse.internal.parquet.BatchRows;
import io.myolake.lakehouse.internal.parquet.FileLayout;
import io.myolake.lakehouse.internal.parquet.ParquetFile;
import io.myolake.lakehouse.internal.rewrite.LandedRewrite;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.PartitionField;
import org.apache.iceberg.PartitionKey;
import org.apache.iceberg.Schema;
import org.apache.iceberg.Table;
import org.apache.iceberg.data.InternalRecordWrapper;
import org.apache.iceberg.types.TypeUtil;
import org.jspecify.annotations.Nullable;

/** Writes groups of waiting rows as the files of one table. Any thread may use it. */
final class GroupFiles {
  final Table table;
  private final FileLayout layout;
  private final @Nullable FileLayout landed;
  private final String lane;

  GroupFiles(Table table, @Nullable Landing landing) {
    this.table = table;
    layout = new FileLayout(table);
    landed =
        landing == null
            ? null
            : Landing.spec(table).map(spec -> FileLayout.landed(table, spec)).orElse(null);
    lane = landing == null ? "" : landing.note();
  }

  /** Whether several subjects' rows share a file. */
  boolean lands() {
    return landed != null;
  }

  /** Gives the files in Iceberg's JSON form. */
  List<String> write(List<WaitingRows.Group> groups) throws IOException {
    // Any message of the commit shows whether the table has taken it.
    String note = groups.get(0).note();
    List<DataFile> files = new ArrayList<>();
    if (landed != null && groups.size() > 1) {
      BatchRows rows = new BatchRows();
      groups.stream()
          .sorted(Comparator.comparing(WaitingRows.Group::owner, LandedRewrite.ORDER))
          .forEach(group -> rows.addAll(group.batch()));
      files.add(ParquetFile.write(landed, null, rows, lane + note));
    } else {
      for (Map.Entry<PartitionKey, BatchRows> partition : partitions(groups).entrySet()) {
        files.add(ParquetFile.write(layout, partition.getKey(), partition.getValue(), note));
      }
    }
    return files.stream().map(file -> DataFileJson.toJson(table, file)).toList();
  }

  private Map<PartitionKey, BatchRows> partitions(List<WaitingRows.Group> groups) {
    Schema sources =
        TypeUtil.select(
            layout.schema,
            layout.spec.fields().stream()
                .map(PartitionField::sourceId)
                .collect(Collectors.toSet()));
    BatchRecords keys = new BatchRecords(sources);
    PartitionKey key = new PartitionKey(layout.spec, sources);
    InternalRecordWrapper wrapper = new InternalRecordWrapper(sources.asStruct());
    Map<PartitionKey, BatchRows> partitions = new LinkedHashMap<>();
    for (WaitingRows.Group group : groups) {
      for (int row = 0; row < group.batch().size(); row++) {
        key.partition(wrapper.wrap(keys.get(group.batch(), row)));
        BatchRows rows = partitions.get(key);
        if (rows == null) {
          rows = new BatchRows();
          partitions.put(key.copy(), rows);
        }
        rows.add(group.batch(), row);
      }
    }
    return partitions;
  }
}
