package io.myolake.lakehouse.internal.storage;

import static java.util.Objects.requireNonNull;

import io.myolake.lakehouse.LakeAddress;
import io.myolake.lakehouse.LakeTable;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.iceberg.CatalogProperties;
import org.apache.iceberg.catalog.Catalog;
import org.apache.iceberg.catalog.Namespace;
import org.apache.iceberg.catalog.SessionCatalog;
import org.apache.iceberg.catalog.SupportsNamespaces;
import org.apache.iceberg.catalog.TableIdentifier;
import org.apache.iceberg.jdbc.JdbcCatalog;
import org.apache.iceberg.jdbc.UncheckedSQLException;
import org.apache.iceberg.rest.HTTPClient;
import org.apache.iceberg.rest.RESTSessionCatalog;
import org.apache.iceberg.rest.RESTUtil;

/** Connects to the catalog that an address names: SQLite in its folder, PostgreSQL, or REST. */
public final class Catalogs {
  static final String NAMESPACE = "myolake";

  static final String WAREHOUSE = "warehouse";

  private static final String FILE = "catalog.db";

  private static final int TRIES = 5;

  /** SQLite's flags for a file that is only read, and is named by a URI. */
  private static final String READ_ONLY = String.valueOf(0x01 | 0x40);

  private Catalogs() {}

  /** A catalog, and what ends the connection to it. */
  public record Connection(Catalog catalog, Closeable closer) {}

  /** The SQLite file of a lake that has no outside catalog, whether or not it exists. */
  public static Optional<Path> ownFile(LakeAddress address) {
    return address.properties().containsKey(CatalogProperties.URI)
        ? Optional.empty()
        : Optional.of(Path.of(address.directory(), FILE));
  }

  /** Whether the warehouse in the lake's own folder has tables. */
  public static boolean hasOwnWarehouse(LakeAddress address) {
    return Files.isDirectory(Path.of(address.directory(), WAREHOUSE, NAMESPACE));
  }

  /** Where new tables go, unless a REST catalog decides that. */
  static String warehouse(LakeAddress address) {
    return address
        .properties()
        .getOrDefault(
            CatalogProperties.WAREHOUSE_LOCATION,
            Path.of(address.directory(), WAREHOUSE).toString().replace(File.separatorChar, '/'))
        .replaceFirst("/+$", "");
  }

  /** Where a new table lies. */
  public static String location(LakeAddress address, LakeTable table) {
    return warehouse(address) + "/" + NAMESPACE + "/" + table;
  }

  /** Makes the tables' namespace unless it is there. */
  public static void makeNamespace(Catalog catalog) {
    Namespace namespace = Namespace.of(NAMESPACE);
    if (catalog instanceof SupportsNamespaces spaces && !spaces.namespaceExists(namespace)) {
      spaces.createNamespace(namespace);
    }
  }

  /** A table's name in the catalog. */
  public static TableIdentifier identifier(LakeTable table) {
    return TableIdentifier.of(NAMESPACE, table.toString());
  }

  /** Makes the catalog's own tables if it lacks them. */
  public static Connection connect(LakeAddress address) throws IOException {
    Map<String, String> properties = new HashMap<>();
    properties.put(
        CatalogProperties.METRICS_REPORTER_IMPL,
        "org.apache.iceberg.metrics.InMemoryMetricsReporter");
    try {
      return address.toString().matches("https?://.*")
          ? rest(address, properties)
          : jdbc(address, properties);
    } catch (RuntimeException | ClassNotFoundException e) {
      Throwable cause = e;
      while (cause.getCause() != null) {
        cause = cause.getCause();
      }
      if (CatalogException.showsDamage(e)) {
        throw CatalogException.damaged(address, e);
      }
      throw new IOException("Cannot open the catalog " + address + ": " + cause.getMessage(), e);
    }
  }

  private static Connection rest(LakeAddress address, Map<String, String> properties) {
    properties.put("rest-metrics-reporting-enabled", "false");
    properties.put("rest.client.connection-timeout-ms", "10000");
    properties.put("rest.client.socket-timeout-ms", "60000");
    properties.putAll(address.properties());
    RESTSessionCatalog sessions =
        new RESTSessionCatalog(
            config ->
                HTTPClient.builder(config)
                    .uri(config.get(CatalogProperties.URI))
                    .withHeaders(RESTUtil.configHeaders(config))
                    .build(),
            (session, config) -> new WarehouseIo(address, config));
    sessions.initialize(NAMESPACE, properties);
    return new Connection(
        sessions.asCatalog(SessionCatalog.SessionContext.createEmpty()), sessions);
  }

  private static Connection jdbc(LakeAddress address, Map<String, String> properties)
      throws ClassNotFoundException, IOException {

    properties.put("jdbc.schema-version", "V1");
    properties.put(CatalogProperties.WAREHOUSE_LOCATION, warehouse(address));
    // On a cluster, JDBC does not look for drivers in the job's jar.
    Optional<Path> own = ownFile(address);
    if (own.isPresent()) {
      Class.forName("org.sqlite.JDBC");
      properties.putAll(sqlite(own.get()));
    } else {
      Class.forName("org.postgresql.Driver");
      properties.put("jdbc.socketTimeout", "60");
    }
    properties.putAll(address.properties());
    for (int tries = 1; ; tries++) {
      JdbcCatalog catalog = new JdbcCatalog(config -> new WarehouseIo(address, config), null, true);
      try {
        catalog.initialize(NAMESPACE, properties);
        return new Connection(catalog, catalog);
      } catch (UncheckedSQLException e) {
        catalog.close();
        // Whoever opens a new catalog makes its tables, and another may be doing so.
        if (tries == TRIES
            || !String.valueOf(e.getCause()).matches("(?s).*(already exists|duplicate).*")) {
          throw e;
        }
      }
    }
  }

  private static Map<String, String> sqlite(Path file) throws IOException {
    Path folder = requireNonNull(file.getParent());
    if (Files.isWritable(folder) && (Files.isWritable(file) || !Files.exists(file))) {
      return Map.of(
          CatalogProperties.URI,
          uri(file),
          "jdbc.journal_mode",
          "WAL",
          "jdbc.busy_timeout",
          "60000");
    }
    // SQLite reads its log through an index, which it cannot make here.
    if (beside(file, "-wal").toFile().length() == 0) {
      return Map.of(CatalogProperties.URI, uri(file) + "?immutable=1", "jdbc.open_mode", READ_ONLY);
    }
    if (!Files.exists(beside(file, "-shm"))) {
      throw new IOException(
          "Cannot open the catalog "
              + file
              + ": it was not closed, and cannot be written. Open a copy of the home that can");
    }
    return Map.of(
        CatalogProperties.URI,
        uri(file),
        "jdbc.open_mode",
        READ_ONLY,
        "jdbc.busy_timeout",
        "60000");
  }

  /** As a URI, so that a question mark in the path is not taken for options. */
  static String uri(Path file) {
    return "jdbc:sqlite:" + file.toUri();
  }

  static Path beside(Path file, String ending) {
    return file.resolveSibling(file.getFileName() + ending);
  }
}
