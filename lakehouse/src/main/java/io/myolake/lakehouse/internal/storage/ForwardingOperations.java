package io.myolake.lakehouse.internal.storage;

import org.apache.iceberg.TableMetadata;
import org.apache.iceberg.TableOperations;
import org.apache.iceberg.io.FileIO;
import org.apache.iceberg.io.LocationProvider;

/** A table's operations, of which a subclass changes some. */
public abstract class ForwardingOperations implements TableOperations {
  /** Those that do the work. */
  protected final TableOperations catalog;

  protected ForwardingOperations(TableOperations catalog) {
    this.catalog = catalog;
  }

  @Override
  public TableMetadata current() {
    return catalog.current();
  }

  @Override
  public TableMetadata refresh() {
    return catalog.refresh();
  }

  @Override
  public FileIO io() {
    return catalog.io();
  }

  @Override
  public String metadataFileLocation(String name) {
    return catalog.metadataFileLocation(name);
  }

  @Override
  public LocationProvider locationProvider() {
    return catalog.locationProvider();
  }

  @Override
  public TableOperations temp(TableMetadata uncommitted) {
    return catalog.temp(uncommitted);
  }
}
