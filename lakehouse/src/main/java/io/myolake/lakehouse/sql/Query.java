package io.myolake.lakehouse.sql;

import io.myolake.lakehouse.Lake;
import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs DuckDB SQL over the current snapshots of a lake's tables, which it knows by their bare
 * names.
 */
public final class Query {

  private Query() {}

  /** The formats that keep a result's types. */
  public enum Binary {
    /**
     * Its IPC stream. Java must be started with {@code --add-opens=java.base/java.nio=ALL-UNNAMED}.
     */
    ARROW,
    PARQUET
  }

  /** Takes a result as it streams. */
  public interface Sink {
    /** Comes first, once. */
    default void columns(List<String> names) throws IOException {}

    /** Takes a row of nulls, booleans, numbers, texts, lists and maps. */
    void row(List<@Nullable Object> values) throws IOException;

    /** Comes after the last row. */
    default void end() throws IOException {}
  }

  /**
   * Runs the statements, and streams the last one's result, if it has any.
   *
   * @throws SQLException with DuckDB's message, if the query is wrong
   */
  public static void run(Lake lake, String sql, Sink sink) throws IOException, SQLException {
    try (Database database = Database.openFor(lake, sql)) {
      database.stream(sql, sink);
    }
  }

  /**
   * Opens the tables for running just this SQL, and warns of what would make its result misleading.
   *
   * @param study whose rows alone the tables have; null for those of all
   */
  public static Database open(
      Lake lake, @Nullable String study, String sql, Consumer<String> warnings)
      throws IOException, SQLException {
    Database database =
        study == null ? Database.openFor(lake, sql) : Database.openFor(lake, sql, study);
    try {
      database.warnings(sql).forEach(warnings);
      return database;
    } catch (IOException | RuntimeException e) {
      database.close();
      throw e;
    }
  }
}
