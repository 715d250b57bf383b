package io.myolake.lakehouse.internal.storage;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.iceberg.BaseTable;
import org.apache.iceberg.HasTableOperations;
import org.apache.iceberg.Snapshot;
import org.apache.iceberg.Table;
import org.apache.iceberg.TableMetadata;
import org.apache.iceberg.TableOperations;
import org.apache.iceberg.exceptions.CleanableFailure;
import org.apache.iceberg.exceptions.CommitStateUnknownException;

/**
 * Finds out what has become of each commit that ends with an error. When the catalog's answer is
 * lost, its client sends the commit again and is told that the table has changed. Iceberg takes
 * that for a failure, and deletes manifests that the table now needs.
 */
public final class CheckedCommits extends ForwardingOperations {

  private CheckedCommits(TableOperations catalog) {
    super(catalog);
  }

  /** The same table, with every commit checked. */
  public static Table of(Table table) {
    return new BaseTable(
        new CheckedCommits(((HasTableOperations) table).operations()), table.name(), report -> {});
  }

  @Override
  public void commit(TableMetadata base, TableMetadata wanted) {
    try {
      catalog.commit(base, wanted);
    } catch (RuntimeException error) {
      TableMetadata now;
      try {
        now = catalog.refresh();
      } catch (RuntimeException e) {
        error.addSuppressed(e);
        throw unknown(error);
      }
      if (!hasTaken(base, wanted, now)) {
        // Unless the catalog itself has refused it, it may still be on its way.
        throw error instanceof CleanableFailure ? error : unknown(error);
      }
    }
    TableMetadata committed;
    try {
      committed = catalog.current();
    } catch (RuntimeException e) {
      // The catalog has gone away after its answer. The next commit is noted.
      return;
    }
    LastCommit.note((WarehouseIo) io(), committed);
  }

  /** Iceberg deletes nothing after this error. */
  private static RuntimeException unknown(RuntimeException error) {
    return error instanceof CommitStateUnknownException
        ? error
        : new CommitStateUnknownException(error);
  }

  /**
   * A snapshot's id is its commit's own. Other changes need only be there, whoever has made them.
   */
  private static boolean hasTaken(TableMetadata base, TableMetadata wanted, TableMetadata now) {
    if (Objects.equals(base.metadataFileLocation(), now.metadataFileLocation())) {
      return false;
    }
    List<Snapshot> added =
        wanted.snapshots().stream()
            .filter(each -> base.snapshot(each.snapshotId()) == null)
            .toList();
    if (!added.isEmpty()) {
      return added.stream().anyMatch(each -> now.snapshot(each.snapshotId()) != null);
    }
    return Stream.<Function<TableMetadata, Map<?, ?>>>of(
            TableMetadata::properties,
            TableMetadata::refs,
            table ->
                table.snapshots().stream()
                    .collect(Collectors.toMap(Snapshot::snapshotId, Snapshot::snapshotId)),
            table ->
                Map.of(
                    "columns",
                    table.schema().asStruct(),
                    "partitions",
                    table.spec(),
                    "order",
                    table.sortOrder(),
                    "place",
                    table.location(),
                    "statistics",
                    table.statisticsFiles(),
                    "format",
                    table.formatVersion()))
        .allMatch(part -> hasChanges(part.apply(base), part.apply(wanted), part.apply(now)));
  }

  private static boolean hasChanges(Map<?, ?> base, Map<?, ?> wanted, Map<?, ?> now) {
    return Stream.concat(base.keySet().stream(), wanted.keySet().stream())
        .allMatch(
            key ->
                Objects.equals(wanted.get(key), base.get(key))
                    || Objects.equals(wanted.get(key), now.get(key)));
  }
}
