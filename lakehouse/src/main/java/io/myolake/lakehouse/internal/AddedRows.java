package io.myolake.lakehouse.internal;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.TableRow;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.DataOperations;
import org.apache.iceberg.Snapshot;
import org.apache.iceberg.SnapshotChanges;
import org.apache.iceberg.SnapshotSummary;
import org.apache.iceberg.Table;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.io.CloseableIterable;
import org.jspecify.annotations.Nullable;

/** Follows a table, for a reader that keeps what it has learned and would not read it all again. */
public final class AddedRows {
  private final LakeTable name;
  private final List<String> columns;

  /** Whether the reader knows the rows of {@link #seen}, which is null for a table without any. */
  private boolean following;

  private @Nullable Long seen;

  public AddedRows(LakeTable name, List<String> columns) {
    this.name = name;
    this.columns = columns;
  }

  /**
   * Gives the rows that have come since the last call, the oldest commit's first. If adding them
   * would not give the table, as at the first call, after a failed one or a deletion, it is false:
   * the reader then reads the table itself, and may get some of those rows again at the next call.
   */
  public boolean next(Lake lake, Consumer<TableRow> rows) throws IOException {
    Closeable lease = lake.leases().take();
    try (lease) {
      Table table = lake.table(name);
      Snapshot current = table.currentSnapshot();
      Long id = current == null ? null : current.snapshotId();
      List<Snapshot> adding = following ? addingUpTo(table, id) : null;
      following = false;
      for (Snapshot snapshot : adding == null ? List.<Snapshot>of() : adding) {
        for (DataFile file :
            SnapshotChanges.builderFor(table).snapshot(snapshot).build().addedDataFiles()) {
          // Upkeep may have merged it into another and deleted it.
          if (!table.io().newInputFile(file.location()).exists()) {
            return follow(id, false);
          }
          try (CloseableIterable<Record> records =
              Lake.rowsOf(table, file, table.schema().select(columns))) {
            records.forEach(record -> rows.accept(new TableRow(record)));
          }
        }
      }
      return follow(id, adding != null);
    }
  }

  private boolean follow(@Nullable Long snapshot, boolean whole) {
    seen = snapshot;
    following = true;
    return whole;
  }

  /** The snapshots that have added rows, or null if one has taken rows away or is gone. */
  private @Nullable List<Snapshot> addingUpTo(Table table, @Nullable Long last) {
    List<Snapshot> adding = new ArrayList<>();
    for (Long id = last; !Objects.equals(id, seen); ) {
      Snapshot snapshot = id == null ? null : table.snapshot(id);
      if (snapshot == null) {
        return null;
      }
      if (!DataOperations.REPLACE.equals(snapshot.operation())) {
        if (snapshot.summary().containsKey(SnapshotSummary.DELETED_FILES_PROP)) {
          return null;
        }
        adding.add(0, snapshot);
      }
      id = snapshot.parentId();
    }
    return adding;
  }
}
