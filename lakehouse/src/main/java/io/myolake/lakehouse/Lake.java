package io.myolake.lakehouse;

import static java.util.Objects.requireNonNull;

import io.myolake.engine.internal.table.FeatureTable;
import io.myolake.engine.internal.table.QualityTable;
import io.myolake.lakehouse.internal.FileContents;
import io.myolake.lakehouse.internal.RowFilter;
import io.myolake.lakehouse.internal.SameThreadExecutor;
import io.myolake.lakehouse.internal.parquet.ParquetRows;
import io.myolake.lakehouse.internal.schema.TableSetup;
import io.myolake.lakehouse.internal.storage.CatalogException;
import io.myolake.lakehouse.internal.storage.Catalogs;
import io.myolake.lakehouse.internal.storage.CheckedCommits;
import io.myolake.lakehouse.internal.storage.DamagedFileException;
import io.myolake.lakehouse.internal.storage.LastCommit;
import io.myolake.lakehouse.internal.storage.WarehouseIo;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.FileScanTask;
import org.apache.iceberg.Schema;
import org.apache.iceberg.Table;
import org.apache.iceberg.TableScan;
import org.apache.iceberg.catalog.Catalog;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.exceptions.AlreadyExistsException;
import org.apache.iceberg.exceptions.NoSuchTableException;
import org.apache.iceberg.exceptions.NotFoundException;
import org.apache.iceberg.expressions.Expression;
import org.apache.iceberg.expressions.Expressions;
import org.apache.iceberg.io.CloseableIterable;

/**
 * The tables of one home, in its own catalog and warehouse or in outside ones. Not for two threads
 * at once.
 */
public final class Lake implements Closeable {
  /** Ends the name of the column that holds a feature after correction. */
  public static final String CORRECTED = FeatureTable.CORRECTED;

  private final LakeAddress address;
  private final Catalog catalog;
  private final Closeable connection;
  private final Leases leases;
  private final Map<LakeTable, Table> tables = new EnumMap<>(LakeTable.class);

  private Lake(LakeAddress address) throws IOException {
    this.address = address;
    leases = new Leases(address.folder().resolve("readers"));
    if (Catalogs.ownFile(address).filter(file -> file.toFile().length() == 0).isPresent()
        && Catalogs.hasOwnWarehouse(address)) {
      throw new CatalogException(address, DamagedFileException.MISSING, null);
    }
    Catalogs.Connection connected = Catalogs.connect(address);
    catalog = connected.catalog();
    connection = connected.closer();
  }

  /** The column of the quality table that holds the share of windows with a flag. */
  public static String shareColumn(String flag) {
    return QualityTable.shareColumn(flag);
  }

  /** Whether a lake has been made there. */
  public static boolean existsIn(LakeAddress address) throws IOException {
    Optional<Path> own = Catalogs.ownFile(address);
    if (own.isPresent()) {
      return Files.exists(own.get()) || Catalogs.hasOwnWarehouse(address);
    }
    try (Lake lake = new Lake(address)) {
      return lake.has(LakeTable.RECORDINGS);
    }
  }

  /** Opens the lake that has been made in the folder. */
  public static Lake open(Path folder) throws IOException {
    return open(LakeAddress.of(folder));
  }

  /** Opens a lake that has been made. */
  public static Lake open(LakeAddress address) throws IOException {
    Optional<Path> own = Catalogs.ownFile(address);
    if (own.isPresent() && !existsIn(address)) {
      throw new NoSuchFileException(own.get().toString());
    }
    return new Lake(address);
  }

  /** Opens the lake in the folder, and makes whatever it lacks. */
  public static Lake create(Path folder) throws IOException {
    return create(LakeAddress.of(folder));
  }

  /** Opens a lake, and makes whatever it lacks. */
  public static Lake create(LakeAddress address) throws IOException {
    if (Catalogs.ownFile(address).isPresent()) {
      Files.createDirectories(address.folder());
    }
    Lake lake = new Lake(address);
    try {
      unlessThere(() -> Catalogs.makeNamespace(lake.catalog));
      for (LakeTable table : LakeTable.values()) {
        if (!lake.has(table)) {
          unlessThere(() -> lake.keep(table, TableSetup.make(lake.catalog, table)));
        } else {
          TableSetup.addColumns(requireNonNull(lake.tables.get(table)));
        }
      }
      TableSetup.addChecksums(lake);
      return lake;
    } catch (RuntimeException e) {
      lake.close();
      throw lake.explained(e);
    }
  }

  private RuntimeException explained(RuntimeException error) {
    return CatalogException.showsDamage(error) ? CatalogException.damaged(address, error) : error;
  }

  private static void unlessThere(Runnable making) {
    try {
      making.run();
    } catch (AlreadyExistsException e) {
      // The job and the service of a cluster may start at the same moment.
    }
  }

  private Table keep(LakeTable name, Table loaded) {
    Table table = CheckedCommits.of(loaded);
    LastCommit.check(address, table);
    tables.put(name, table);
    return table;
  }

  /** Whether the table has been made. */
  public boolean has(LakeTable table) {
    try {
      return tables.containsKey(table) || table(table) != null;
    } catch (NoSuchTableException e) {
      return false;
    }
  }

  /** The table as it is now. */
  public Table table(LakeTable name) {
    Table table = load(name);
    TableSetup.requireKnownVersion(name, table);
    return table;
  }

  private Table load(LakeTable name) {
    for (boolean again = false; ; again = true) {
      try {
        Table table = tables.get(name);
        if (table == null) {
          return keep(name, catalog.loadTable(Catalogs.identifier(name)));
        }
        table.refresh();
        return table;
      } catch (NotFoundException e) {
        // At first, upkeep may have removed the version that the catalog named a moment ago.
        if (again) {
          throw new CatalogException(
              address, "it names a version of " + name + " that the warehouse lacks", e);
        }
      } catch (RuntimeException e) {
        throw explained(e);
      }
    }
  }

  /** Adds a plain and a corrected column for each feature that has none, from name to meaning. */
  public void addFeatures(Map<String, String> features) {
    TableSetup.addFeatures(table(LakeTable.FEATURES), features);
  }

  /** The files of a table's current snapshot that may hold a match for the filter. */
  public List<DataFile> plan(LakeTable table, Expression filter) throws IOException {
    return plan(table(table).newScan().filter(filter));
  }

  /** The files that a scan would read. */
  public static List<DataFile> plan(TableScan scan) throws IOException {
    List<FileScanTask> tasks = new ArrayList<>();
    try (CloseableIterable<FileScanTask> planned = SameThreadExecutor.plans(scan).planFiles()) {
      planned.forEach(tasks::add);
    }
    if (tasks.stream().anyMatch(task -> !task.deletes().isEmpty())) {
      throw new IOException(
          "Cannot read "
              + scan.table().name()
              + ": another engine has written delete files. Compact the table with it");
    }
    return tasks.stream()
        .map(FileScanTask::file)
        .sorted(Comparator.comparing(DataFile::location))
        .toList();
  }

  /** Where a data file lies, if that is on a disk of this computer. */
  public static Optional<Path> path(Table table, DataFile file) {
    return WarehouseIo.of(table).path(file.location());
  }

  /** The subjects who have rows in a table. */
  public Set<Subject> subjects(LakeTable table) throws IOException {
    Table loaded = table(table);
    Set<Subject> subjects = new HashSet<>();
    for (DataFile file : plan(loaded.newScan().filter(Expressions.notNull("subject")))) {
      subjects.addAll(FileContents.subjects(loaded, file));
    }
    return subjects;
  }

  /**
   * Some or all columns of a file's rows.
   *
   * @throws UncheckedIOException before any row is read, if the file is missing or damaged
   */
  public static CloseableIterable<Record> rowsOf(Table table, DataFile file, Schema columns) {
    return ParquetRows.checked(table, file, columns);
  }

  /** All rows of a table, which must be few enough to hold. */
  public List<TableRow> rows(LakeTable name) throws IOException {
    return rows(name, Expressions.alwaysTrue());
  }

  /** The rows that have a value in a column, likewise. */
  public List<TableRow> rowsWith(LakeTable name, String column) throws IOException {
    return rows(name, Expressions.notNull(column));
  }

  /** Whether a table has no rows. */
  public boolean isEmpty(LakeTable name) throws IOException {
    return !has(name) || plan(name, Expressions.alwaysTrue()).isEmpty();
  }

  /** The rows that match a filter, which must be few enough to hold. */
  public List<TableRow> rows(LakeTable name, Expression filter) throws IOException {
    List<TableRow> rows = new ArrayList<>();
    Closeable lease = leases.take();
    try (lease) {
      Table table = table(name);
      RowFilter matches = new RowFilter(filter);
      for (DataFile file : plan(table.newScan().filter(filter))) {
        try (CloseableIterable<Record> records =
            ParquetRows.checked(table, file, table.schema(), filter)) {
          for (Record record : records) {
            if (matches.test(record)) {
              rows.add(new TableRow(record));
            }
          }
        }
      }
    }
    return rows;
  }

  /** Gives some columns of every row of a table. */
  public void scan(LakeTable name, List<String> columns, Consumer<TableRow> rows)
      throws IOException {
    scan(name, Expressions.alwaysTrue(), columns, rows);
  }

  /** The same for every row of the files that may hold a match. */
  void scan(LakeTable name, Expression files, List<String> columns, Consumer<TableRow> rows)
      throws IOException {
    Closeable lease = leases.take();
    try (lease) {
      Table table = table(name);
      for (DataFile file : plan(table.newScan().filter(files))) {
        try (CloseableIterable<Record> records =
            ParquetRows.checked(table, file, table.schema().select(columns), files)) {
          records.forEach(record -> rows.accept(new TableRow(record)));
        }
      }
    }
  }

  /** Where it is. */
  public LakeAddress address() {
    return address;
  }

  /** Those who are reading its files. */
  public Leases leases() {
    return leases;
  }

  @Override
  public void close() {
    try {
      connection.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
