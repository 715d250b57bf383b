package io.myolake.runtime;

import io.myolake.lakehouse.sql.Database;
import io.myolake.lakehouse.sql.Query;
import io.myolake.lakehouse.sql.internal.SqlText;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.runtime.internal.home.OpenLake;
import java.io.IOException;
import java.io.OutputStream;
import java.sql.SQLException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A query of DuckDB's SQL over a home's tables, by their bare names. */
public final class SqlAction {
  private final HomeFolder home;
  private final ProgressListener listener;
  private String sql;
  private @Nullable String study;

  private interface Output {
    void write(Database database) throws IOException, SQLException;
  }

  SqlAction(HomeFolder home, ProgressListener listener, String sql) {
    this.home = home;
    this.listener = listener;
    this.sql = sql;
  }

  /** Lets the tables have only one study's rows, or for null those of all. */
  public SqlAction inStudy(@Nullable String name) {
    study = name;
    return this;
  }

  /**
   * Gives each {@code ?}, {@code $1} and {@code $name} its value, which stays a value whatever it
   * holds.
   *
   * @param values by name, or by number from "1": nulls, booleans, numbers, texts, bytes, instants,
   *     dates, and lists of those
   * @throws IllegalArgumentException unless each has a value, and each value is used
   */
  public SqlAction with(Map<String, ? extends @Nullable Object> values) {
    sql = new SqlText(sql).with(values);
    return this;
  }

  /** Gives the last statement's result, row by row. */
  public void writeTo(Query.Sink sink) throws IOException, SQLException {
    run(database -> database.stream(sql, sink));
  }

  /** Writes it in a binary format. */
  public void writeTo(Query.Binary format, OutputStream out) throws IOException, SQLException {
    run(database -> database.write(sql, format, out));
  }

  private void run(Output output) throws IOException, SQLException {
    try (OpenLake tables = OpenLake.read(home)) {
      if (study != null) {
        Studies.require(tables.lake(), study);
      }
      try (Database database = Query.open(tables.lake(), study, sql, listener::warn)) {
        output.write(database);
      }
    }
  }
}
