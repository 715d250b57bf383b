package io.myolake.lakehouse.internal.storage;

import io.myolake.lakehouse.LakeAddress;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.internal.NeededFiles;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.iceberg.BaseTable;
import org.apache.iceberg.HasTableOperations;
import org.apache.iceberg.StaticTableOperations;
import org.apache.iceberg.Table;
import org.apache.iceberg.catalog.Catalog;
import org.apache.iceberg.exceptions.NoSuchTableException;
import org.apache.iceberg.exceptions.NotFoundException;
import org.apache.iceberg.io.FileInfo;
import org.jspecify.annotations.Nullable;

/**
 * Takes the catalog anew from the warehouse: each table gets its newest version that is whole.
 * Nobody else may have the lake open.
 */
public final class CatalogRepair {
  private final LakeAddress address;
  private final Catalog catalog;
  private final WarehouseIo io;
  private final Consumer<String> told;

  private CatalogRepair(
      LakeAddress address, Catalog catalog, WarehouseIo io, Consumer<String> told) {
    this.address = address;
    this.catalog = catalog;
    this.io = io;
    this.told = told;
  }

  /** Fails if SQLite finds the lake's own catalog damaged, in any of its pages. */
  public static void checkPages(LakeAddress address) throws IOException {
    Path file =
        Catalogs.ownFile(address)
            .filter(own -> Files.isWritable(own) && own.toFile().length() > 0)
            .orElse(null);
    if (file == null) {
      return;
    }
    try (Connection connection =
            DriverManager.getConnection(Catalogs.uri(file) + "?busy_timeout=60000");
        Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery("pragma integrity_check(1)")) {
      if (!result.next() || !result.getString(1).equals("ok")) {
        throw new CatalogException(address, "it is damaged", null);
      }
    } catch (SQLException e) {
      if (CatalogException.showsDamage(e)) {
        throw CatalogException.damaged(address, e);
      }
      throw new IOException("Cannot check the catalog " + file + ": " + e.getMessage(), e);
    }
  }

  /** It tells of each table that it changes. */
  public static void run(LakeAddress address, Consumer<String> told) throws IOException {
    Map<LakeTable, String> known = new EnumMap<>(LakeTable.class);
    Optional<Path> own = Catalogs.ownFile(address);
    try {
      checkPages(address);
      if (own.filter(file -> file.toFile().length() == 0).isPresent()) {
        throw new CatalogException(address, DamagedFileException.MISSING, null);
      }
      Catalogs.Connection connection = Catalogs.connect(address);
      try (Closeable closer = connection.closer()) {
        for (LakeTable name : LakeTable.values()) {
          location(connection.catalog(), name).ifPresent(location -> known.put(name, location));
        }
      }
    } catch (RuntimeException e) {
      if (own.isEmpty() || !(e instanceof CatalogException || CatalogException.showsDamage(e))) {
        throw e;
      }
      known.clear();
      for (String ending : List.of("-shm", "-wal", "")) {
        Path file = Catalogs.beside(own.get(), ending);
        if (Files.exists(file)) {
          Files.move(file, Catalogs.beside(file, ".damaged"), StandardCopyOption.REPLACE_EXISTING);
        }
      }
    }
    Catalogs.Connection connection = Catalogs.connect(address);
    try (Closeable closer = connection.closer();
        WarehouseIo io = new WarehouseIo(address, address.properties())) {
      Catalogs.makeNamespace(connection.catalog());
      CatalogRepair repair = new CatalogRepair(address, connection.catalog(), io, told);
      for (LakeTable name : LakeTable.values()) {
        repair.mend(name, known.get(name));
      }
    }
  }

  private static Optional<String> location(Catalog catalog, LakeTable name) {
    try {
      return Optional.of(
          ((HasTableOperations) catalog.loadTable(Catalogs.identifier(name)))
              .operations()
              .current()
              .metadataFileLocation());
    } catch (NoSuchTableException | NotFoundException e) {
      return Optional.empty();
    }
  }

  private void mend(LakeTable name, @Nullable String known) throws IOException {
    String folder =
        known == null
            ? Catalogs.warehouse(address) + "/" + Catalogs.NAMESPACE + "/" + name
            : known.substring(0, known.lastIndexOf("/metadata/"));
    int reached = known == null ? -1 : LastCommit.version(known).orElse(Integer.MAX_VALUE);
    List<FileInfo> files = io.list(folder + "/metadata");
    Optional<String> noted = LastCommit.noted(io, folder);
    int committed =
        Math.max(
            LastCommit.committed(files),
            noted.isEmpty() ? -1 : LastCommit.version(noted.get()).orElseThrow());
    // Two commits may have raced for one number, and the later has lost if the note does not say.
    List<FileInfo> newer =
        files.stream()
            .filter(file -> version(file) > reached)
            .sorted(
                Comparator.comparingInt(CatalogRepair::version)
                    .thenComparing(
                        file -> noted.equals(Optional.of(WarehouseIo.name(file.location()))))
                    .thenComparingLong(file -> -file.createdAtMillis())
                    .reversed())
            .toList();
    if (newer.isEmpty() || (known != null && reached >= committed)) {
      return;
    }
    // A copy that was made while the job ran may lack the files of its last versions. A table that
    // was
    // only just made, or whose version is not known, has no older one that is of use.
    boolean goesBack = known != null && reached > 0;
    Optional<String> whole =
        newer.stream()
            .filter(file -> goesBack || version(file) > committed)
            .map(FileInfo::location)
            .filter(this::isWhole)
            .findFirst();
    String chosen =
        whole
            .or(() -> Optional.ofNullable(known).filter(location -> goesBack && isWhole(location)))
            .or(
                () ->
                    newer.stream()
                        .filter(file -> version(file) <= Math.max(0, committed))
                        .map(FileInfo::location)
                        .findFirst())
            .orElse(newer.get(0).location());
    int version = LastCommit.version(chosen).orElseThrow();
    for (FileInfo file : newer) {
      if (version(file) > version) {
        io.deleteFile(file.location());
      }
    }
    catalog.dropTable(Catalogs.identifier(name), false);
    Table table = catalog.registerTable(Catalogs.identifier(name), chosen);
    LastCommit.note(io, ((HasTableOperations) table).operations().current());
    told.accept(
        "Took version "
            + version
            + " of "
            + name
            + " from the warehouse"
            + (version < committed
                ? ". The " + (committed - version) + " after it lack files there"
                : ""));
  }

  private static int version(FileInfo file) {
    return LastCommit.version(file.location()).orElse(-1);
  }

  private boolean isWhole(String location) {
    try {
      Table table = new BaseTable(new StaticTableOperations(location, io), location);
      return NeededFiles.of(table, Stream.ofNullable(table.currentSnapshot()).toList())
          .data()
          .values()
          .stream()
          .allMatch(file -> io.newInputFile(file.location()).exists());
    } catch (DamagedFileException | NotFoundException e) {
      return false;
    } catch (RuntimeException e) {
      // Such as a file that a kill has cut short.
      if (io.path(location).isPresent()) {
        return false;
      }
      throw e;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
