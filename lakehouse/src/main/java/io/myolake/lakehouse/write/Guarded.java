package io.myolake.lakehouse.write;

import java.util.function.Consumer;
import org.apache.iceberg.TableMetadata;
import org.apache.iceberg.TableOperations;
import org.apache.iceberg.io.FileIO;
import org.apache.iceberg.io.LocationProvider;

/**
 * Checks every version of a table that a commit would build on. Iceberg tries a commit again by
 * itself, and would append the same files twice if the first try has worked but its answer was
 * lost, or if a committer that the cluster has given up is still at work.
 */
final class Guarded implements TableOperations {
  private final TableOperations table;
  private final Consumer<TableMetadata> check;

  /** The check throws to end the commit. Iceberg then deletes nothing. */
  Guarded(TableOperations table, Consumer<TableMetadata> check) {
    this.table = table;
    this.check = check;
  }

  @Override
  public TableMetadata current() {
    return table.current();
  }

  @Override
  public TableMetadata refresh() {
    TableMetadata now = table.refresh();
    check.accept(now);
    return now;
  }

  @Override
  public void commit(TableMetadata base, TableMetadata metadata) {
    check.accept(base);
    table.commit(base, metadata);
  }

  @Override
  public FileIO io() {
    return table.io();
  }

  @Override
  public String metadataFileLocation(String name) {
    return table.metadataFileLocation(name);
  }

  @Override
  public LocationProvider locationProvider() {
    return table.locationProvider();
  }

  @Override
  public TableOperations temp(TableMetadata uncommitted) {
    return table.temp(uncommitted);
  }
}
