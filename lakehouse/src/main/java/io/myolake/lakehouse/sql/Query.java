package io.myolake.lakehouse.sql;

import io.myolake.lakehouse.Lake;
import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs DuckDB SQL over the current snapshots of a lake's tables, which it knows by their bare
 * names.
 */
public final class Query {

  private Query() {}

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

  /** The same over tables that have only one study's rows. */
  public static void run(Lake lake, String study, String sql, Sink sink)
      throws IOException, SQLException {
    try (Database database = Database.openFor(lake, sql, study)) {
      database.stream(sql, sink);
    }
  }
}
