package io.myolake.lakehouse.write;

import io.myolake.lakehouse.internal.storage.ForwardingOperations;
import java.util.function.Consumer;
import org.apache.iceberg.TableMetadata;
import org.apache.iceberg.TableOperations;

/**
 * Checks every version of a table that a commit would build on. Iceberg tries a commit again by
 * itself, and would append the same files twice if a committer that the cluster has given up is
 * still at work.
 */
final class GuardedOperations extends ForwardingOperations {
  private final Consumer<TableMetadata> check;

  /** The check throws to end the commit. Iceberg then deletes nothing. */
  GuardedOperations(TableOperations table, Consumer<TableMetadata> check) {
    super(table);
    this.check = check;
  }

  @Override
  public TableMetadata refresh() {
    TableMetadata now = catalog.refresh();
    check.accept(now);
    return now;
  }

  @Override
  public void commit(TableMetadata base, TableMetadata metadata) {
    check.accept(base);
    catalog.commit(base, metadata);
  }
}
