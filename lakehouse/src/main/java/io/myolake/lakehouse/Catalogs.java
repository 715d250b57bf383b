package io.myolake.lakehouse;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.apache.iceberg.CatalogProperties;
import org.apache.iceberg.catalog.Catalog;
import org.apache.iceberg.catalog.SessionCatalog;
import org.apache.iceberg.jdbc.JdbcCatalog;
import org.apache.iceberg.jdbc.UncheckedSQLException;
import org.apache.iceberg.rest.HTTPClient;
import org.apache.iceberg.rest.RESTSessionCatalog;
import org.apache.iceberg.rest.RESTUtil;

/** Connects to the catalog that an address names: SQLite in its folder, PostgreSQL, or REST. */
final class Catalogs {
  static final String FILE = "catalog.db";

  private static final int TRIES = 5;

  private Catalogs() {}

  record Connection(Catalog catalog, Closeable closer) {}

  static Connection connect(LakeAddress address) throws IOException {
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
    sessions.initialize(Lake.NAMESPACE, properties);
    return new Connection(
        sessions.asCatalog(SessionCatalog.SessionContext.createEmpty()), sessions);
  }

  private static Connection jdbc(LakeAddress address, Map<String, String> properties)
      throws ClassNotFoundException {
    Path folder = address.folder();
    properties.put("jdbc.schema-version", "V1");
    properties.put(
        CatalogProperties.WAREHOUSE_LOCATION,
        folder
            .resolve(Lake.WAREHOUSE)
            .toString()
            .replace(folder.getFileSystem().getSeparator(), "/"));
    // On a cluster, JDBC does not look for drivers in the job's jar.
    if (address.hasOwnCatalog()) {
      Class.forName("org.sqlite.JDBC");
      // As a URI, so that a question mark in the path is not taken for options.
      properties.put(CatalogProperties.URI, "jdbc:sqlite:" + folder.resolve(FILE).toUri());
      properties.put("jdbc.journal_mode", "WAL");
      properties.put("jdbc.busy_timeout", "60000");
    } else {
      Class.forName("org.postgresql.Driver");
      properties.put("jdbc.socketTimeout", "60");
    }
    properties.putAll(address.properties());
    for (int tries = 1; ; tries++) {
      JdbcCatalog catalog = new JdbcCatalog(config -> new WarehouseIo(address, config), null, true);
      try {
        catalog.initialize(Lake.NAMESPACE, properties);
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
}
