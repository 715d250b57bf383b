package io.myolake.lakehouse.sql;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.internal.storage.Scratch;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Properties;

/** Starts DuckDB, and keeps it within its memory and the home. */
final class DuckDb {
  /** The setting sql.memory, in bytes, among the properties of a lake's address. */
  private static final String MEMORY = "myolake.sql.memory";

  private static final String USUAL_MEMORY = "2000000000";

  private DuckDb() {}

  /** One without tables, which reads times as UTC and downloads nothing. */
  static Connection connect() throws SQLException {
    Properties settings = new Properties();
    settings.setProperty("autoinstall_known_extensions", "false");
    settings.setProperty("autoload_known_extensions", "false");
    settings.setProperty("jdbc_stream_results", "true");
    settings.setProperty("temp_directory", "");
    Connection connection = DriverManager.getConnection("jdbc:duckdb:", settings);
    execute(connection, "set timezone = 'UTC'");
    return connection;
  }

  /** Beyond its limit it spills to the home, and fails if that cannot be written. */
  static void limit(Connection connection, Lake lake, Scratch scratch) throws SQLException {
    execute(
        connection,
        "set memory_limit = "
            + Sql.literal(lake.address().properties().getOrDefault(MEMORY, USUAL_MEMORY) + "B"));
    if (scratch.isInHome()) {
      execute(connection, "set temp_directory = " + Sql.literal(scratch.folder().toString()));
    }
  }

  static void execute(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }
}
