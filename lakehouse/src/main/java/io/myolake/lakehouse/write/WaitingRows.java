package io.myolake.lakehouse.write;

import io.myolake.engine.internal.batch.Batch;
import io.myolake.engine.internal.batch.TableSpec;
import io.myolake.lakehouse.internal.parquet.BatchRecords;
import io.myolake.lakehouse.internal.parquet.BatchRows;
import io.myolake.lakehouse.internal.parquet.FileLayout;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.iceberg.PartitionField;
import org.apache.iceberg.PartitionKey;
import org.apache.iceberg.Schema;
import org.apache.iceberg.Table;
import org.apache.iceberg.data.InternalRecordWrapper;
import org.apache.iceberg.types.TypeUtil;
import org.jspecify.annotations.Nullable;

/** The rows of one table that are not in a file yet, in a batch for each subject. */
final class WaitingRows {
  final FileLayout layout;

  private final Map<List<@Nullable Object>, Group> groups = new HashMap<>();
  private final BatchRecords keys;
  private final PartitionKey key;
  private final InternalRecordWrapper wrapper;

  /**
   * One subject's rows.
   *
   * @param note for the names of their files
   */
  record Group(List<@Nullable Object> owner, Batch batch, String note) {}

  WaitingRows(Table table) {
    layout = new FileLayout(table);
    Schema sources =
        TypeUtil.select(
            layout.schema,
            layout.spec.fields().stream()
                .map(PartitionField::sourceId)
                .collect(Collectors.toSet()));
    keys = new BatchRecords(sources);
    key = new PartitionKey(layout.spec, sources);
    wrapper = new InternalRecordWrapper(sources.asStruct());
  }

  /** The group of a row, whose first two columns are its study and its subject. */
  <R> Group groupOf(TableSpec<R> table, R row, @Nullable Origin origin) {
    List<@Nullable Object> owner =
        Arrays.asList(
            table.columns().get(0).value().of(row), table.columns().get(1).value().of(row));
    Group group = groups.get(owner);
    if (group == null) {
      group = new Group(owner, new Batch(table), origin == null ? "" : FileName.from(origin));
      groups.put(owner, group);
    }
    return group;
  }

  List<Group> groups() {
    return List.copyOf(groups.values());
  }

  /** Takes some groups out, and gives their rows by partition. */
  Map<PartitionKey, BatchRows> take(List<Group> some) {
    Map<PartitionKey, BatchRows> partitions = new LinkedHashMap<>();
    for (Group group : some) {
      groups.remove(group.owner);
      for (int row = 0; row < group.batch.size(); row++) {
        key.partition(wrapper.wrap(keys.get(group.batch, row)));
        BatchRows rows = partitions.get(key);
        if (rows == null) {
          rows = new BatchRows();
          partitions.put(key.copy(), rows);
        }
        rows.add(group.batch, row);
      }
    }
    return partitions;
  }
}
