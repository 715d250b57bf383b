package io.myolake.lakehouse.internal.outcome;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.sql.Database;
import io.myolake.lakehouse.sql.Sql;
import io.myolake.lakehouse.write.Change;
import java.io.IOException;
import java.io.InputStream;
import java.sql.Array;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.iceberg.expressions.Expressions;
import org.jspecify.annotations.Nullable;

/** The SQL that outcomes are made with. */
final class OutcomeSql {
  private OutcomeSql() {}

  /** One of the scripts beside this class, or at an absolute path. */
  static String script(String name) throws IOException {
    try (InputStream in = requireNonNull(OutcomeSql.class.getResourceAsStream(name + ".sql"))) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  /** For a list of values. Each is written as text. */
  static String row(@Nullable Object... values) {
    return Arrays.stream(values)
        .map(value -> value == null ? "null" : Sql.literal(value.toString()))
        .collect(Collectors.joining(", ", "(", ")"));
  }

  /** Adds such rows to a table. */
  static void insert(Database database, String table, Collection<String> rows) throws SQLException {
    if (!rows.isEmpty()) {
      database.execute("insert into " + table + " values " + String.join(", ", rows));
    }
  }

  /**
   * Makes some rows of a table those of another relation, and touches only the ones that differ.
   *
   * @param keys columns, of texts or dates, in which the rows to be replaced differ from all others
   * @param was a relation of those rows
   * @param next has the table's columns, by their names
   */
  static void replace(
      Lake lake, Database database, LakeTable table, List<String> keys, String was, String next)
      throws IOException, SQLException {
    List<String> columns = table.columns().stream().map(LakeTable.Column::name).toList();
    String key =
        keys.stream()
            .map(name -> name + "::text")
            .collect(Collectors.joining(", ", "[", "]::text"));
    database.execute(
        """
        create or replace temp table was as select %1$s from %2$s;
        create or replace temp table next as from was where false;
        insert into next select %1$s from %3$s;
        create or replace temp table changed as select distinct %4$s as key from ((from was except all from next) union all (from next except all from was))
        """
            .formatted(String.join(", ", columns), was, next, key));
    Set<List<@Nullable String>> dropped = new HashSet<>();
    Set<Subject> subjects = new HashSet<>();
    database.read(
        "select distinct "
            + String.join(", ", keys)
            + " from was where "
            + key
            + " in (from changed)",
        row -> {
          List<@Nullable String> own = new ArrayList<>();
          for (String name : keys) {
            own.add(row.getString(name));
          }
          dropped.add(own);
          subjects.add(new Subject(row.getString("study"), row.getString("subject")));
        });
    Change change = new Change(lake, table);
    if (!dropped.isEmpty()) {
      change.drop(
          Expressions.in("subject", subjects.stream().map(Subject::name).distinct().toList()),
          keys,
          row ->
              dropped.contains(
                  keys.stream()
                      .<@Nullable String>map(
                          name -> Objects.toString(row.optional(name, Object.class), null))
                      .toList()));
    }
    database.read(
        "from next where " + key + " in (from changed) order by " + String.join(", ", keys),
        row -> {
          Change.Row added = change.row();
          for (int i = 0; i < columns.size(); i++) {
            Object value = row.getObject(i + 1);
            added.with(
                columns.get(i),
                value instanceof Array list ? Arrays.asList((Object[]) list.getArray()) : value);
          }
          added.add();
        });
    change.commit();
  }
}
