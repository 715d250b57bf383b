package io.myolake.lakehouse.sql;

import static java.util.Objects.requireNonNull;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.schema.TableSpecs;
import io.myolake.lakehouse.internal.storage.Scratch;
import io.myolake.lakehouse.sql.internal.ArrowOutput;
import io.myolake.lakehouse.sql.internal.SqlText;
import io.myolake.lakehouse.write.Swap;
import io.myolake.schemas.RecordingId;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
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
  private final Scratch scratch;
  private final LocalFiles local;
  private final ShownRows part;
  private final PlainDataFunction decoder = new PlainDataFunction();
  private final Connection connection;

  /** Those by which the views' files were chosen. */
  private final Map<LakeTable, Expression> filters = new EnumMap<>(LakeTable.class);

  /** Takes a row of a result. */
  public interface Reader {
    /** The result stands on the row. */
    void read(ResultSet row) throws IOException, SQLException;
  }

  private Database(Lake lake, ShownRows part, long checkedBytes) throws IOException, SQLException {
    this.lake = lake;
    this.part = part;
    connection = DuckDb.connect();
    scratch = Scratch.in(lake.address());
    local = new LocalFiles(scratch, checkedBytes);
    lease = lake.leases().take();
  }

  /**
   * Planning costs time, so only the tables and views that the SQL names are there. Each of their
   * files must pass its checksum.
   */
  public static Database open(Lake lake, String sql) throws IOException, SQLException {
    return connect(lake, sql, ShownRows.ALL, LocalFiles.ALL_BYTES, false);
  }

  /**
   * One with some subjects' rows alone, whose files are checked as those of a query are. Tables
   * without subjects are whole.
   */
  public static Database open(Lake lake, String sql, Collection<Subject> subjects)
      throws IOException, SQLException {
    return connect(lake, sql, ShownRows.of(subjects), LocalFiles.SOME_BYTES, false);
  }

  /**
   * One with some subjects' rows alone, and of the tables of signals only the files that may have
   * rows which start within a span.
   */
  public static Database open(
      Lake lake, String sql, Collection<Subject> subjects, Instant since, Instant until)
      throws IOException, SQLException {
    return connect(
        lake, sql, ShownRows.of(subjects).during(since, until), LocalFiles.SOME_BYTES, false);
  }

  /**
   * One whose tables of features and frames have only the subjects of these names, in any study.
   * All its files are checked.
   */
  public static Database openWithFeaturesOf(Lake lake, String sql, Collection<String> subjects)
      throws IOException, SQLException {
    ShownRows part =
        new ShownRows(
            Expressions.in("subject", subjects),
            "list_contains(" + Sql.list(subjects) + ", subject)",
            Set.of(LakeTable.FEATURES, LakeTable.FRAMES));
    return connect(lake, sql, part, LocalFiles.ALL_BYTES, false);
  }

  /** The same for running just this SQL, so that views may lack the files which it cannot need. */
  static Database openFor(Lake lake, String sql) throws IOException, SQLException {
    return connect(lake, sql, ShownRows.ALL, LocalFiles.SOME_BYTES, true);
  }

  /** The same with one study's rows alone. */
  static Database openFor(Lake lake, String sql, String study) throws IOException, SQLException {
    return connect(lake, sql, ShownRows.of(study), LocalFiles.SOME_BYTES, true);
  }

  /** One with a subject's rows alone. */
  public static Database open(Lake lake, String sql, Subject subject)
      throws IOException, SQLException {
    return open(lake, sql, List.of(subject));
  }

  /**
   * The same with only the files that may hold rows of one recording. They may hold its subject's
   * other rows too, and tables without recordings are whole.
   */
  public static Database open(Lake lake, String sql, RecordingId id)
      throws IOException, SQLException {
    return connect(
        lake,
        sql,
        new ShownRows(
            Subject.rowsOf(id),
            ShownRows.of(List.of(Subject.of(id))).rows(),
            ShownRows.having("recording")),
        LocalFiles.SOME_BYTES,
        false);
  }

  private static Database connect(
      Lake lake, String sql, ShownRows part, long checkedBytes, boolean prunes)
      throws IOException, SQLException {
    Database database = new Database(lake, part, checkedBytes);
    try {
      DuckDb.limit(database.connection, lake, database.scratch);
      database.createViews(sql, prunes);
      return database;
    } catch (IOException | SQLException | RuntimeException e) {
      database.close();
      throw e;
    }
  }

  private void createViews(String sql, boolean prunes) throws IOException, SQLException {
    Set<String> words = Set.copyOf(Arrays.asList(sql.toLowerCase(Locale.ROOT).split("\\W+", -1)));
    Predicate<Views.Script> named = script -> script.views().stream().anyMatch(words::contains);

    boolean all =
        (prunes || part.equals(ShownRows.ALL))
            && (ASKS_FOR_ALL.matcher(sql).find()
                || (Views.SCRIPTS.stream().noneMatch(named)
                    && Arrays.stream(LakeTable.values())
                        .map(LakeTable::toString)
                        .noneMatch(words::contains)));
    List<Views.Script> scripts =
        Views.SCRIPTS.stream()
            .filter(script -> (all || named.test(script)) && lake.has(LakeTable.RECORDINGS))
            .toList();
    Map<Boolean, List<LakeTable>> wanted =
        Arrays.stream(LakeTable.values())
            .filter(
                table ->
                    all
                        || words.contains(table.toString())
                        || scripts.stream().anyMatch(script -> script.tables().contains(table)))
            .collect(Collectors.partitioningBy(lake::has));
    List<LakeTable> tables = requireNonNull(wanted.get(true));
    // A home of an earlier Myolake lacks some until it is next written to.
    for (LakeTable absent :
        lake.has(LakeTable.RECORDINGS) ? requireNonNull(wanted.get(false)) : List.<LakeTable>of()) {
      execute(
          "create view "
              + absent
              + " as "
              + ParquetScan.empty(TableSpecs.schema(absent), OptionalLong.empty()));
    }
    if (tables.contains(LakeTable.FRAMES)) {
      decoder.register(connection);
    }
    Map<String, FilePruning.Needed> needed =
        prunes && !all && FilePruning.suits(connection, sql)
            ? needed(sql, tables, scripts)
            : Map.of();
    if (lake.has(LakeTable.RECORDINGS)) {
      addViews(
          tables,
          table ->
              needed.getOrDefault(
                  table.toString(), new FilePruning.Needed(part.in(table).files(), null)));
      // Only a question about the tables themselves can show them, and they take longer than the
      // views.
      for (LakeTable table : all ? tables : List.<LakeTable>of()) {
        execute(Views.comments(table.toString(), lake.table(table)));
      }
    }
    run(scripts);
  }

  private void addViews(List<LakeTable> tables, Function<LakeTable, FilePruning.Needed> needed)
      throws IOException, SQLException {
    tables.forEach(table -> filters.put(table, needed.apply(table).rows()));
    // Files first: the schema that is read after them has every column that they have.
    for (Map.Entry<LakeTable, List<DataFile>> table :
        Swap.files(lake, tables, needed.andThen(FilePruning.Needed::rows)).entrySet()) {
      execute(
          view(
              table.getKey().toString(),
              lake.table(table.getKey()),
              table.getValue(),
              part.in(table.getKey()),
              needed.apply(table.getKey()).columns()));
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
  private Map<String, FilePruning.Needed> needed(
      String sql, List<LakeTable> tables, List<Views.Script> scripts)
      throws IOException, SQLException {
    execute("begin; create schema myolake_plan; use myolake_plan");
    Map<String, Schema> schemas = new HashMap<>();
    for (LakeTable table : tables) {
      if (table == LakeTable.STREAMS && !scripts.isEmpty()) {
        // The columns of aligned depend on its rows.
        addViews(List.of(table), name -> new FilePruning.Needed(Expressions.alwaysTrue(), null));
      } else {
        Table stored = lake.table(table);
        schemas.put(table.toString(), stored.schema());
        execute(
            "create table "
                + table
                + " as "
                + ParquetScan.of(stored, List.of(), OptionalLong.empty()));
      }
    }
    run(scripts);
    Map<String, FilePruning.Needed> needed = FilePruning.of(connection, sql, schemas);
    execute("use main; drop schema myolake_plan cascade");
    return needed;
  }

  private String view(
      String name,
      Table table,
      List<DataFile> files,
      ShownRows shown,
      @Nullable Set<Integer> columns)
      throws IOException {
    return "create view %s as from (%s) where %s;"
        .formatted(
            name,
            ParquetScan.of(
                table,
                local.of(table, files, ParquetScan.goesByIds(table) ? columns : null),
                OptionalLong.empty()),
            shown.rows());
  }

  /** Adds a view of a table as a tag keeps it, or makes that view anew. */
  public void addTagged(String view, LakeTable name, String tag) throws IOException, SQLException {
    addTagged(view, name, tag, part.in(name));
  }

  /** The same with some subjects' rows alone. */
  public void addTagged(String view, LakeTable name, String tag, Collection<Subject> subjects)
      throws IOException, SQLException {
    addTagged(view, name, tag, ShownRows.of(subjects));
  }

  private void addTagged(String view, LakeTable name, String tag, ShownRows shown)
      throws IOException, SQLException {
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
            + view(
                view,
                table,
                Lake.plan(table.newScan().useRef(tag).filter(shown.files())),
                shown,
                null));
  }

  /** Runs statements that give no result. */
  public void execute(String sql) throws SQLException {
    DuckDb.execute(connection, sql);
  }

  /**
   * Streams the last statement's result, if it has any, as nulls, booleans, numbers, texts, lists
   * and maps.
   */
  public void stream(String sql, Query.Sink sink) throws IOException, SQLException {
    try {
      stream(connection, sql, sink);
    } catch (SQLException e) {
      decoder.throwFailure();
      throw e;
    }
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
          values.add(PlainValues.plain(result.getObject(column)));
        }
        sink.row(values);
      }
      sink.end();
    }
  }

  List<String> warnings(String sql) throws IOException {
    return QueryWarnings.of(lake, sql, filters);
  }

  /** Writes the last statement's result. */
  public void write(String sql, Query.Binary format, OutputStream out)
      throws IOException, SQLException {
    List<String> statements = new SqlText(sql).statements();
    if (statements.isEmpty()) {
      throw new SQLException("Missing query: there is no statement");
    }
    try (Statement statement = connection.createStatement()) {
      for (String earlier : statements.subList(0, statements.size() - 1)) {
        execute(earlier);
      }
      String last = statements.get(statements.size() - 1);
      if (format == Query.Binary.ARROW) {
        ArrowOutput.write(
            statement.execute(last)
                ? statement.getResultSet()
                : connection.createStatement().executeQuery("select 0 as rows where false"),
            out);
      } else {
        Path file = Files.createDirectories(scratch.folder()).resolve("result.parquet");
        execute(
            "copy (from ("
                + last
                + ")) to "
                + Sql.literal(file.toString())
                + " (format parquet, compression zstd)");
        Files.copy(file, out);
      }
    } catch (IOException | SQLException e) {
      decoder.throwFailure();
      throw e;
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
        scratch) {
      connection.close();
    }
  }
}
