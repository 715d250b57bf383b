package io.myolake.lakehouse.sql.internal;

import io.myolake.lakehouse.sql.Query;
import io.myolake.lakehouse.sql.Sql;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/** Reads a Parquet file that is no part of a lake. */
public final class ParquetText {
  private ParquetText() {}

  /**
   * Gives its columns' names, and then each row, as texts that read back as the same values. Null
   * is an empty one.
   */
  public static void read(Path file, Query.Sink sink) throws IOException, SQLException {
    Properties settings = new Properties();
    settings.putAll(
        Map.of(
            "autoinstall_known_extensions",
            "false",
            "autoload_known_extensions",
            "false",
            "jdbc_stream_results",
            "true",
            "memory_limit",
            "1GB",
            "temp_directory",
            ""));
    // DuckDB would take these signs for a pattern of several files.
    String path = Sql.literal(file.toAbsolutePath().toString().replaceAll("[*?\\[]", "[$0]"));
    try (Connection connection = DriverManager.getConnection("jdbc:duckdb:", settings);
        Statement statement = connection.createStatement();
        ResultSet rows =
            statement.executeQuery(
                "select coalesce(columns(*)::text, '') from read_parquet("
                    + path
                    + ", hive_partitioning = false)")) {
      List<String> names = new ArrayList<>();
      for (int column = 1; column <= rows.getMetaData().getColumnCount(); column++) {
        names.add(rows.getMetaData().getColumnLabel(column));
      }
      sink.columns(names);
      while (rows.next()) {
        List<@Nullable Object> row = new ArrayList<>();
        for (int column = 1; column <= names.size(); column++) {
          row.add(rows.getString(column));
        }
        sink.row(row);
      }
    }
  }
}
