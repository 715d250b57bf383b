package io.myolake.lakehouse.sql;

import static java.util.Objects.requireNonNull;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.FileContents;
import io.myolake.lakehouse.internal.damage.DamageNotes;
import io.myolake.lakehouse.internal.parquet.DataFileNames;
import io.myolake.lakehouse.internal.schema.TableSpecs;
import io.myolake.lakehouse.internal.storage.DamagedFileException;
import io.myolake.lakehouse.internal.storage.Scratch;
import io.myolake.lakehouse.write.Swap;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.Table;
import org.apache.iceberg.expressions.Expression;
import org.apache.iceberg.expressions.Expressions;
import org.jspecify.annotations.Nullable;

/**
 * Summaries of tables that are too large to read for each question, in a DuckDB in memory. A data
 * file never changes, so each is summed up once, and its rows go when the file does. Not for two
 * threads at once.
 */
public final class Digests implements AutoCloseable {
  private static final int BATCH_FILES = 100;
  private static final long BATCH_ROWS = 400_000;

  private final Connection connection;
  private final Map<Scope, State> states = new HashMap<>();
  private @Nullable Scratch scratch;
  private long nextFile;
  private final Set<String> prepared = new HashSet<>();

  /**
   * A summary. It must be updated either always for all subjects, or always for one at a time.
   *
   * @param name that of its table in queries
   * @param sql selects from {@code source}, which has the table's columns and {@code file}. It must
   *     give that column too, and so never join or group across files
   */
  public record Digest(String name, LakeTable table, String sql) {}

  private record Scope(Digest digest, @Nullable Subject subject) {}

  private static final class State {
    final Map<String, Long> numbers = new HashMap<>();
    Deque<DataFile> waiting = new ArrayDeque<>();
    List<Object> plannedFor = List.of();
  }

  /** It has no summary yet. */
  public Digests() throws SQLException {
    connection = DuckDb.connect();
  }

  /**
   * Takes in new files, the latest days first: some at least, and more until the deadline.
   *
   * @param deadline by {@link System#nanoTime}
   * @return how many files are left for the next call
   */
  public int update(Lake lake, Digest digest, @Nullable Subject subject, long deadline)
      throws IOException, SQLException {
    return update(
        lake,
        new Scope(digest, subject),
        subject == null ? Expressions.alwaysTrue() : subject.rows(),
        deadline);
  }

  /** The same for all subjects, but it keeps only the files that may have some rows. */
  public int updateSome(Lake lake, Digest digest, Expression rows, long deadline)
      throws IOException, SQLException {
    return update(lake, new Scope(digest, null), rows, deadline);
  }

  private int update(Lake lake, Scope scope, Expression rows, long deadline)
      throws IOException, SQLException {
    Digest digest = scope.digest;
    if (!lake.has(digest.table)) {
      // A home of an earlier Myolake lacks some tables until it is next written to.
      prepare(
          "create or replace view source as "
              + ParquetScan.empty(TableSpecs.schema(digest.table), OptionalLong.of(0))
              + "; "
              + creation(digest));
      return 0;
    }
    Closeable lease = lake.leases().take();
    try (lease) {
      if (scratch == null) {
        scratch = Scratch.in(lake.address());
        DuckDb.limit(connection, lake, scratch);
      }
      State state = states.get(scope);
      Table table = lake.table(digest.table);
      if (state == null) {
        run(table, List.of(), scope.subject, creation(digest));
        state = new State();
        states.put(scope, state);
      }
      // A swap shows first in the recordings.
      List<Object> basis =
          List.of(snapshot(table), snapshot(lake.table(LakeTable.RECORDINGS)), rows.toString());
      if (!basis.equals(state.plannedFor)) {
        plan(lake, scope, rows, state);
        state.plannedFor = basis;
      }
      while (!state.waiting.isEmpty()) {
        takeBatch(table, scope, state);
        if (System.nanoTime() - deadline > 0) {
          break;
        }
      }
      return state.waiting.size();
    }
  }

  private static String creation(Digest digest) {
    return "create table if not exists " + digest.name + " as " + digest.sql;
  }

  /** Runs statements that make views or macros, unless it has before. */
  public void prepare(String sql) throws SQLException {
    if (!prepared.contains(sql)) {
      DuckDb.execute(connection, sql);
      prepared.add(sql);
    }
  }

  private static long snapshot(Table table) {
    return table.currentSnapshot() == null ? 0 : table.currentSnapshot().snapshotId();
  }

  private void plan(Lake lake, Scope scope, Expression rows, State state)
      throws IOException, SQLException {
    LakeTable name = scope.digest.table;

    List<DataFile> files = requireNonNull(Swap.files(lake, List.of(name), each -> rows).get(name));
    Table table = lake.table(name);
    Map<String, Long> gone = new HashMap<>(state.numbers);
    files.forEach(file -> gone.remove(file.location()));
    if (!gone.isEmpty()) {
      DuckDb.execute(
          connection,
          "delete from %s where file in (select unnest(%s))"
              .formatted(scope.digest.name, gone.values()));
      gone.keySet().forEach(state.numbers::remove);
    }
    state.waiting =
        files.stream()
            .filter(file -> !state.numbers.containsKey(file.location()))
            .sorted(Comparator.<DataFile>comparingInt(file -> day(table, file)).reversed())
            .collect(Collectors.toCollection(ArrayDeque::new));
  }

  /** Landed files come first. */
  private static int day(Table table, DataFile file) {
    return DataFileNames.isLanded(file.location())
        ? Integer.MAX_VALUE
        : FileContents.day(table, file);
  }

  private void takeBatch(Table table, Scope scope, State state) throws IOException, SQLException {
    List<DataFile> batch = new ArrayList<>();
    long rows = 0;
    for (DataFile file : state.waiting) {
      batch.add(file);
      rows += file.recordCount();
      if (batch.size() == BATCH_FILES || rows >= BATCH_ROWS) {
        break;
      }
    }
    try (LocalFiles local = new LocalFiles(requireNonNull(scratch), LocalFiles.ALL_BYTES)) {
      Map<String, Path> sound = new LinkedHashMap<>();
      for (DataFile file : batch) {
        try {
          sound.put(file.location(), local.of(table, List.of(file)).get(0));
        } catch (DamagedFileException e) {
          // The other subjects' pages go on, and status raises the alert.
          DamageNotes.note(table, file, e.reason());
        }
      }
      run(
          table,
          List.copyOf(sound.values()),
          scope.subject,
          "insert into " + scope.digest.name + " " + scope.digest.sql);
      sound.keySet().forEach(location -> state.numbers.put(location, nextFile++));
    }
    batch.forEach(file -> state.waiting.remove());
  }

  /** Runs a statement on a view of some files, which are numbered from {@link #nextFile}. */
  private void run(Table table, List<Path> files, @Nullable Subject subject, String sql)
      throws IOException, SQLException {
    DuckDb.execute(
        connection,
        "create or replace view source as from (%s) where %s; %s"
            .formatted(
                ParquetScan.of(table, files, OptionalLong.of(nextFile)),
                subject == null
                    ? "true"
                    : "study = "
                        + Sql.literal(subject.study())
                        + " and subject = "
                        + Sql.literal(subject.name()),
                sql));
  }

  /** Runs a query over the summaries. */
  public void stream(String sql, Query.Sink sink) throws IOException, SQLException {
    Database.stream(connection, sql, sink);
  }

  @Override
  public void close() throws SQLException {
    try (Scratch own = scratch) {
      connection.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
