package io.myolake.lakehouse;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.iceberg.CatalogProperties;
import org.apache.iceberg.FileScanTask;
import org.apache.iceberg.Schema;
import org.apache.iceberg.Table;
import org.apache.iceberg.TableProperties;
import org.apache.iceberg.UpdateSchema;
import org.apache.iceberg.catalog.TableIdentifier;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.data.parquet.GenericParquetReaders;
import org.apache.iceberg.expressions.Expression;
import org.apache.iceberg.expressions.Expressions;
import org.apache.iceberg.io.CloseableIterable;
import org.apache.iceberg.jdbc.JdbcCatalog;
import org.apache.iceberg.parquet.Parquet;

/**
 * The tables of one home: a SQLite catalog and a warehouse in one folder. Not for two threads at
 * once.
 */
public final class Lake implements Closeable {
  /** Ends the name of the column that holds a feature after correction. */
  public static final String CORRECTED = "_corrected";

  static final String WAREHOUSE = "warehouse";
  static final String NAMESPACE = "myolake";

  private static final String CATALOG_FILE = "catalog.db";
  private static final String VERSION_PROPERTY = "myolake.version";
  private static final int VERSION = 1;

  private final JdbcCatalog catalog;
  private final LocalFileIo io;
  private final Map<LakeTable, Table> tables = new EnumMap<>(LakeTable.class);

  private Lake(Path folder) {
    LocalFileIo local = new LocalFileIo(folder);
    io = local;
    catalog = new JdbcCatalog(properties -> local, null, true);
    catalog.initialize(
        NAMESPACE,
        Map.of(
            // As a URI, so that a question mark in the path is not taken for options.
            CatalogProperties.URI,
            "jdbc:sqlite:" + folder.resolve(CATALOG_FILE).toUri(),
            CatalogProperties.WAREHOUSE_LOCATION,
            folder
                .resolve(WAREHOUSE)
                .toString()
                .replace(folder.getFileSystem().getSeparator(), "/"),
            CatalogProperties.METRICS_REPORTER_IMPL,
            "org.apache.iceberg.metrics.InMemoryMetricsReporter",
            "jdbc.schema-version",
            "V1",
            "jdbc.journal_mode",
            "WAL",
            "jdbc.busy_timeout",
            "60000"));
  }

  /** The column of the quality table that holds the share of windows with a flag. */
  public static String shareColumn(String flag) {
    return flag.replace('-', '_') + "_windows";
  }

  /** Whether a lake has been made in the folder. */
  public static boolean existsIn(Path folder) {
    return Files.exists(folder.resolve(CATALOG_FILE));
  }

  /** Opens the lake that has been made in the folder. */
  public static Lake open(Path folder) throws IOException {
    if (!existsIn(folder)) {
      throw new NoSuchFileException(folder.resolve(CATALOG_FILE).toString());
    }
    return new Lake(folder.toAbsolutePath().normalize());
  }

  /** Opens the lake in the folder, and makes whatever it lacks. */
  public static Lake create(Path folder) throws IOException {
    Files.createDirectories(folder);
    Lake lake = new Lake(folder.toAbsolutePath().normalize());
    for (LakeTable table : LakeTable.values()) {
      if (!lake.has(table)) {
        lake.make(table);
      }
    }
    return lake;
  }

  private void make(LakeTable table) {
    Schema schema = table.schema();
    Map<String, String> properties = new HashMap<>();
    properties.put("comment", table.description());
    properties.put(VERSION_PROPERTY, String.valueOf(VERSION));
    properties.put(TableProperties.FORMAT_VERSION, "2");
    properties.put(TableProperties.PARQUET_COMPRESSION, "zstd");
    properties.put(TableProperties.PARQUET_COMPRESSION_LEVEL, "1");
    properties.put(TableProperties.METADATA_DELETE_AFTER_COMMIT_ENABLED, "true");
    properties.put(TableProperties.METADATA_PREVIOUS_VERSIONS_MAX, "20");
    // Bounds are kept only for the columns that queries filter on, so that manifests stay small.
    properties.put(TableProperties.DEFAULT_WRITE_METRICS_MODE, "none");
    for (String column :
        List.of("study", "subject", "session", "recording", "stream", "recipe", "start_time")) {
      if (schema.findField(column) != null) {
        properties.put(TableProperties.METRICS_MODE_COLUMN_CONF_PREFIX + column, "truncate(64)");
      }
    }
    tables.put(
        table,
        catalog.createTable(identifier(table), schema, table.partitioning(schema), properties));
  }

  private static TableIdentifier identifier(LakeTable table) {
    return TableIdentifier.of(NAMESPACE, table.toString());
  }

  /** Whether the table has been made. */
  public boolean has(LakeTable table) {
    return tables.containsKey(table) || catalog.tableExists(identifier(table));
  }

  /** The table as it is now. */
  public Table table(LakeTable name) {
    Table table = tables.get(name);
    if (table == null) {
      table = catalog.loadTable(identifier(name));
      tables.put(name, table);
    } else {
      table.refresh();
    }
    int version = Integer.parseInt(table.properties().getOrDefault(VERSION_PROPERTY, "0"));
    if (version > VERSION) {
      throw new IllegalStateException(
          "Cannot open table "
              + name
              + " of version "
              + version
              + ": this Myolake reads up to version "
              + VERSION
              + ". Upgrade it");
    }
    return table;
  }

  /** Adds a plain and a corrected column for each feature that has none, from name to meaning. */
  public void addFeatures(Map<String, String> features) {
    Table table = table(LakeTable.FEATURES);
    List<String> missing =
        features.keySet().stream().filter(name -> table.schema().findField(name) == null).toList();
    if (missing.isEmpty()) {
      return;
    }
    UpdateSchema update = table.updateSchema();
    for (String name : missing) {
      update.addColumn(name, Fieldset.byChannel(), features.get(name));
    }
    for (String name : missing) {
      update.addColumn(
          name + CORRECTED,
          Fieldset.byChannel(),
          name + " after correction, in the same unit; equal to it while no correction applies");
    }
    update.commit();
  }

  /** The data files of a table's current snapshot. */
  public List<Path> files(LakeTable table) throws IOException {
    return plan(table(table), Expressions.alwaysTrue()).stream().map(io::resolve).toList();
  }

  /** Reads the rows of the files that may hold a match for the filter, so perhaps others too. */
  public void read(LakeTable name, Expression filter, Consumer<Record> rows) throws IOException {
    Table table = table(name);
    Schema schema = table.schema();
    for (String location : plan(table, filter)) {
      try (CloseableIterable<Record> records =
          Parquet.read(io.newInputFile(location))
              .project(schema)
              .createReaderFunc(file -> GenericParquetReaders.buildReader(schema, file))
              .build()) {
        records.forEach(rows);
      }
    }
  }

  private static List<String> plan(Table table, Expression filter) throws IOException {
    List<FileScanTask> tasks = new ArrayList<>();
    try (CloseableIterable<FileScanTask> planned = table.newScan().filter(filter).planFiles()) {
      planned.forEach(tasks::add);
    }
    if (tasks.stream().anyMatch(task -> !task.deletes().isEmpty())) {
      throw new IOException(
          "Cannot read "
              + table.name()
              + ": another engine has written delete files. Compact the table with it");
    }
    return tasks.stream().map(task -> task.file().location()).sorted().toList();
  }

  @Override
  public void close() {
    catalog.close();
  }
}
