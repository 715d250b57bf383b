package io.myolake.lakehouse.sql;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.write.Swap;
import io.myolake.schemas.RecordingId;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.Schema;
import org.apache.iceberg.Table;
import org.apache.iceberg.expressions.Expression;
import org.apache.iceberg.expressions.Expressions;
import org.jspecify.annotations.Nullable;

/** A DuckDB in memory, with views of a lake's tables as they were when it was opened. */
public final class Database implements AutoCloseable {
  private static final Pattern ASKS_FOR_ALL =
      Pattern.compile("(?i)\\b(show|information_schema|duckdb_\\w+|query\\w*|pragma\\w*)\\b");

  private final Lake lake;
  private final Closeable lease;
  private final LocalFiles local = new LocalFiles();
  private final Connection connection;

  /** Takes a row of a result. */
  public interface Reader {
    /** The result stands on the row. */
    void read(ResultSet row) throws IOException, SQLException;
  }

  private Database(Lake lake) throws IOException, SQLException {
    this.lake = lake;
    connection = connect();
    lease = lake.leases().take();
  }

  /** A DuckDB without tables, which reads times as UTC and downloads nothing. */
  static Connection connect() throws SQLException {
    Properties settings = new Properties();
    settings.setProperty("autoinstall_known_extensions", "false");
    settings.setProperty("autoload_known_extensions", "false");
    settings.setProperty("jdbc_stream_results", "true");
    settings.setProperty(
        "temp_directory",
        Path.of(System.getProperty("java.io.tmpdir"), "myolake-sql-" + UUID.randomUUID())
            .toString());
    Connection connection = DriverManager.getConnection("jdbc:duckdb:", settings);
    try (Statement statement = connection.createStatement()) {
      statement.execute("set timezone = 'UTC'");
    }
    return connection;
  }

  /** Planning costs time, so only the tables and views that the SQL names are there. */
  public static Database open(Lake lake, String sql) throws IOException, SQLException {
    return connect(lake, sql, null, false);
  }

  /** The same for running just this SQL, so that views may lack the files which it cannot need. */
  static Database openFor(Lake lake, String sql) throws IOException, SQLException {
    return connect(lake, sql, null, true);
  }

  /** The same with one subject's rows alone. The SQL may name only tables that have subjects. */
  public static Database open(Lake lake, String sql, Subject subject)
      throws IOException, SQLException {
    return connect(lake, sql, subject.rows(), false);
  }

  /**
   * The same with only the files that may hold rows of one recording. They may hold its subject's
   * other rows too.
   */
  public static Database open(Lake lake, String sql, RecordingId id)
      throws IOException, SQLException {
    return connect(lake, sql, Subject.rowsOf(id), false);
  }

  private static Database connect(Lake lake, String sql, @Nullable Expression only, boolean prunes)
      throws IOException, SQLException {
    Database database = new Database(lake);
    try {
      database.createViews(sql, only, prunes);
      return database;
    } catch (IOException | SQLException | RuntimeException e) {
      database.close();
      throw e;
    }
  }

  private void createViews(String sql, @Nullable Expression only, boolean prunes)
      throws IOException, SQLException {
    Set<String> words = Set.copyOf(Arrays.asList(sql.toLowerCase(Locale.ROOT).split("\\W+", -1)));
    Predicate<Views.Script> named = script -> script.views().stream().anyMatch(words::contains);
    Expression partitions = only == null ? Expressions.alwaysTrue() : only;
    boolean all =
        only == null
            && (ASKS_FOR_ALL.matcher(sql).find()
                || (Views.SCRIPTS.stream().noneMatch(named)
                    && Arrays.stream(LakeTable.values())
                        .map(LakeTable::toString)
                        .noneMatch(words::contains)));
    List<Views.Script> scripts =
        Views.SCRIPTS.stream()
            .filter(
                script ->
                    (all || named.test(script)) && script.tables().stream().allMatch(lake::has))
            .toList();
    List<LakeTable> tables =
        Arrays.stream(LakeTable.values())
            .filter(
                table ->
                    (all
                            || words.contains(table.toString())
                            || scripts.stream().anyMatch(script -> script.tables().contains(table)))
                        && lake.has(table))
            .toList();
    if (tables.contains(LakeTable.FRAMES)) {
      Decoder.register(connection);
    }
    Map<String, Expression> needed =
        prunes && !all && Pruning.suits(connection, sql) ? needed(sql, tables, scripts) : Map.of();
    if (lake.has(LakeTable.RECORDINGS)) {
      addViews(tables, table -> needed.getOrDefault(table.toString(), partitions));
      // Only a question about the tables themselves can show them, and they take longer than the
      // views.
      for (LakeTable table : all ? tables : List.<LakeTable>of()) {
        execute(Views.comments(table.toString(), lake.table(table)));
      }
    }
    run(scripts);
  }

  private void addViews(List<LakeTable> tables, Function<LakeTable, Expression> filters)
      throws IOException, SQLException {
    // Files first: the schema that is read after them has every column that they have.
    for (Map.Entry<LakeTable, List<DataFile>> table :
        Swap.files(lake, tables, filters).entrySet()) {
      execute(view(table.getKey().toString(), lake.table(table.getKey()), table.getValue()));
    }
  }

  private void run(List<Views.Script> scripts) throws IOException, SQLException {
    for (Views.Script script : scripts) {
      execute(script.sql().of(connection));
    }
  }

  /**
   * Plans the query in a schema of empty tables. It then runs in the same transaction, and so with
   * the same now().
   */
  private Map<String, Expression> needed(
      String sql, List<LakeTable> tables, List<Views.Script> scripts)
      throws IOException, SQLException {
    execute("begin; create schema myolake_plan; use myolake_plan");
    Map<String, Schema> schemas = new HashMap<>();
    for (LakeTable table : tables) {
      if (table == LakeTable.STREAMS && !scripts.isEmpty()) {
        // The columns of aligned depend on its rows.
        addViews(List.of(table), name -> Expressions.alwaysTrue());
      } else {
        Schema schema = lake.table(table).schema();
        schemas.put(table.toString(), schema);
        execute("create table " + table + " as " + Views.empty(schema));
      }
    }
    run(scripts);
    Map<String, Expression> needed = Pruning.of(connection, sql, schemas);
    execute("use main; drop schema myolake_plan cascade");
    return needed;
  }

  private String view(String name, Table table, List<DataFile> files) throws IOException {
    return Views.of(name, table, local.of(table, files));
  }

  /** Adds a view of a table as a tag keeps it, or makes that view anew. */
  public void addTagged(String view, LakeTable name, String tag) throws IOException, SQLException {
    Table table = lake.table(name);
    if (!table.refs().containsKey(tag)) {
      throw new IOException(
          "Cannot read "
              + name
              + " at the tag \""
              + tag
              + "\": another program has removed the tag");
    }
    execute(
        "drop view if exists "
            + view
            + ";\n"
            + view(view, table, Lake.plan(table.newScan().useRef(tag))));
  }

  /** Runs statements that give no result. */
  public void execute(String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  /**
   * Streams the last statement's result, if it has any, as nulls, booleans, numbers, texts, lists
   * and maps.
   */
  public void stream(String sql, Query.Sink sink) throws IOException, SQLException {
    stream(connection, sql, sink);
  }

  static void stream(Connection connection, String sql, Query.Sink sink)
      throws IOException, SQLException {
    try (Statement statement = connection.createStatement()) {
      if (!statement.execute(sql)) {
        return;
      }
      ResultSet result = statement.getResultSet();
      List<String> names = new ArrayList<>();
      for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
        names.add(result.getMetaData().getColumnLabel(column));
      }
      sink.columns(names);
      while (result.next()) {
        List<@Nullable Object> values = new ArrayList<>(names.size());
        for (int column = 1; column <= names.size(); column++) {
          values.add(Values.plain(result.getObject(column)));
        }
        sink.row(values);
      }
      sink.end();
    }
  }

  /** Streams a result in the driver's own types. */
  public void read(String sql, Reader reader) throws IOException, SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery(sql)) {
      while (result.next()) {
        reader.read(result);
      }
    }
  }

  /** The first column of a small result, as text and without nulls. */
  public List<String> texts(String sql) throws IOException, SQLException {
    List<String> texts = new ArrayList<>();
    read(sql, row -> Optional.ofNullable(row.getString(1)).ifPresent(texts::add));
    return texts;
  }

  /** The number that a query gives. */
  public long count(String sql) throws IOException, SQLException {
    return Long.parseLong(texts(sql).get(0));
  }

  @Override
  public void close() throws IOException, SQLException {
    try (lease;
        local) {
      connection.close();
    }
  }
}
