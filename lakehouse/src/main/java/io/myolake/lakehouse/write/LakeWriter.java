package io.myolake.lakehouse.write;

import static java.util.Objects.requireNonNull;

import io.myolake.engine.internal.batch.RowSink;
import io.myolake.engine.internal.batch.TableSpec;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.internal.Landing;
import io.myolake.lakehouse.internal.schema.TableSpecs;
import java.io.Closeable;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.apache.iceberg.Table;
import org.jspecify.annotations.Nullable;

/**
 * Gathers rows in batches and writes them as data files, for a {@link Commit} to publish.
 *
 * <p>Rows wait in memory, the largest batch going first when that runs short: an open Parquet file
 * costs megabytes, and a thousand bands would need thousands. Files are written on other threads.
 * Rows of messages that a table already has are left out, so a job may go back to an older offset.
 */
public final class LakeWriter implements Closeable {
  /** Rows of one table and subject that take this many bytes are written at once. */
  private static final long LARGE = 24 << 20;

  /** Those that take this many get files of their own, which upkeep need not part. */
  private static final long OWN_FILE = 8 << 20;

  /** One of them mostly waits for the disk or the store. */
  private static final int THREADS = 2;

  private final Lake lake;
  private final long budget;
  private final @Nullable Landing landing;
  private final Map<LakeTable, Target> targets = new EnumMap<>(LakeTable.class);
  private final ThreadPoolExecutor pool =
      new ThreadPoolExecutor(
          THREADS, THREADS, 1, TimeUnit.MINUTES, new LinkedBlockingQueue<>(), LakeWriter::thread);

  /** The files that may not be written yet, the oldest first. */
  private final Deque<Flight> flights = new ArrayDeque<>();

  private Commit commit = new Commit();
  private CompletableFuture<Void> sealed = CompletableFuture.completedFuture(null);
  private long gathered;
  private long flying;

  private record Flight(long bytes, CompletableFuture<List<String>> files) {}

  /**
   * A commit that must not be published before its files, and those of all before it, are written.
   */
  public record Sealed(Commit commit, Future<Void> written) {}

  /** Holds at most about {@code budget} bytes of rows. */
  public LakeWriter(Lake lake, long budget) {
    this(lake, budget, null);
  }

  /** For the live job. With a landing, subjects that have few rows share a file. */
  public LakeWriter(Lake lake, long budget, @Nullable Landing landing) {
    this.landing = landing;
    this.lake = lake;
    this.budget = budget;
    pool.allowCoreThreadTimeOut(true);
    if (landing != null) {
      // No frame is to wait for the catalog.
      Landing.tables().forEach(this::target);
    }
  }

  @SuppressWarnings("ThreadPriorityCheck") // Nothing but speed depends on it.
  private static Thread thread(Runnable work) {
    Thread thread = new Thread(work, "myolake-parquet");
    thread.setDaemon(true);
    // Frames come first, where the JVM honours this.
    thread.setPriority(Thread.NORM_PRIORITY - 1);
    return thread;
  }

  /** Takes the rows that one message gives. Messages of one log and subject must come in order. */
  public RowSink sink(Origin origin) {
    commit.reach(origin.log(), origin.offset() + 1);
    return new Sink(this, origin, table -> true);
  }

  /** Takes the rows of some tables that derive from frames which are stored already. */
  public RowSink sink(Predicate<LakeTable> wanted) {
    return new Sink(this, null, wanted);
  }

  private record Sink(LakeWriter writer, @Nullable Origin origin, Predicate<LakeTable> wanted)
      implements RowSink {
    @Override
    public <R> void add(TableSpec<R> table, R row) {
      LakeTable name = TableSpecs.table(table);
      if (wanted.test(name)) {
        writer.add(writer.target(name), origin, table, row);
      }
    }
  }

  /**
   * Takes the rows that one message gives.
   *
   * @deprecated as {@link Rows} is
   */
  @Deprecated
  public Rows from(Origin origin) {
    return new Rows(sink(origin), origin.time());
  }

  /**
   * Takes the rows that derive from a frame which is stored already, and arrived at this time.
   *
   * @deprecated as {@link Rows} is
   */
  @Deprecated
  public Rows again(Instant arrival) {
    return new Rows(sink(table -> true), arrival);
  }

  /** Whether a table had the rows of a message before this writer began. */
  public boolean had(LakeTable table, Origin origin) {
    return target(table).fence.covers(origin.log(), origin.offset());
  }

  /**
   * Takes rows, and drops them.
   *
   * @deprecated as {@link Rows} is
   */
  @Deprecated
  public Rows nowhere() {
    return new Rows(RowSink.NONE, Instant.EPOCH);
  }

  /** Writes all rows that wait, and gives the files written since the last commit. */
  public Commit prepare() {
    launchAll();
    for (Target target : targets.values()) {
      target.files.forEach(files -> await(files).forEach(file -> commit.add(target.name, file)));
    }
    return next();
  }

  /** The same without waiting, for rows that were all given with their message. */
  public Sealed seal() {
    launchAll();
    List<CompletableFuture<?>> listings = new ArrayList<>(List.of(sealed));
    for (Target target : targets.values()) {
      if (!target.files.isEmpty()) {
        List<CompletableFuture<List<String>>> files = target.files;
        Table table = target.writer.table;
        String listing = FileName.listing(table, target.note);
        commit.addListing(target.name, listing);
        listings.add(
            CompletableFuture.allOf(files.toArray(CompletableFuture<?>[]::new))
                .thenCompose(
                    written ->
                        later(
                            () -> {
                              Listing.write(
                                  table,
                                  listing,
                                  files.stream().flatMap(each -> each.join().stream()).toList());
                              return listing;
                            })));
      }
    }
    sealed = CompletableFuture.allOf(listings.toArray(CompletableFuture<?>[]::new));
    return new Sealed(next(), sealed.copy());
  }

  private Commit next() {
    targets.values().forEach(target -> target.files = new ArrayList<>());
    Commit done = commit;
    commit = new Commit();
    return done;
  }

  private <R> void add(Target target, @Nullable Origin origin, TableSpec<R> table, R row) {
    if (origin != null && target.fence.covers(origin.log(), origin.offset())) {
      return;
    }
    WaitingRows.Group group = target.rows.groupOf(table, row, origin);
    gathered += group.batch().add(table, row);
    if (origin != null) {
      commit.cover(target.name, origin.log(), origin.offset(), origin.offset());
    }
    if (group.batch().bytes() > LARGE) {
      launch(target, List.of(group));
    }
    if (gathered > budget / 4 * 3) {
      launchLargest();
    }
    // If a file fails, so does every later call.
    while (!flights.isEmpty()
        && (gathered + flying > budget || flights.getFirst().files.isDone())) {
      await(flights.getFirst().files);
      flying -= flights.removeFirst().bytes;
    }
  }

  private void launchAll() {
    targets.values().forEach(target -> parts(target).forEach(part -> launch(target, part)));
  }

  /** The groups that go into files together. */
  private static List<List<WaitingRows.Group>> parts(Target target) {
    List<List<WaitingRows.Group>> parts = new ArrayList<>();
    List<WaitingRows.Group> rest = new ArrayList<>();
    for (WaitingRows.Group group : target.rows.groups()) {
      if (group.batch().bytes() >= OWN_FILE) {
        parts.add(List.of(group));
      } else {
        rest.add(group);
      }
    }
    if (!rest.isEmpty()) {
      parts.add(rest);
    }
    return parts;
  }

  private void launchLargest() {
    record Part(Target target, List<WaitingRows.Group> groups, long bytes) {}
    List<Part> parts = new ArrayList<>();
    for (Target target : targets.values()) {
      (target.writer.lands() ? parts(target) : target.rows.groups().stream().map(List::of).toList())
          .forEach(groups -> parts.add(new Part(target, groups, WaitingRows.bytes(groups))));
    }
    parts.stream()
        .sorted(Comparator.comparingLong(part -> -part.bytes))
        .takeWhile(part -> gathered > budget / 8 * 5)
        .forEachOrdered(part -> launch(part.target, part.groups));
  }

  private void launch(Target target, List<WaitingRows.Group> groups) {
    long bytes = target.rows.remove(groups);
    CompletableFuture<List<String>> files = later(() -> target.writer.write(groups));
    target.files.add(files);
    target.note = groups.get(0).note();
    flights.add(new Flight(bytes, files));
    gathered -= bytes;
    flying += bytes;
  }

  private interface Writing<T> {
    T run() throws IOException;
  }

  private <T> CompletableFuture<T> later(Writing<T> writing) {
    return CompletableFuture.supplyAsync(
        () -> {
          try {
            return writing.run();
          } catch (IOException | RuntimeException e) {
            throw new IllegalStateException("Cannot write a data file: " + e.getMessage(), e);
          }
        },
        pool);
  }

  private static <T> T await(Future<T> file) {
    try {
      return file.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("Cannot write a data file: interrupted", e);
    } catch (ExecutionException e) {
      throw new IllegalStateException(requireNonNull(e.getCause()).getMessage(), e.getCause());
    }
  }

  /** Drops the rows that are not written yet, and waits for the files that have been begun. */
  @Override
  public void close() throws IOException {
    sealed.completeExceptionally(new IOException("Cannot write a data file: the writer is closed"));
    pool.shutdownNow();
    try {
      pool.awaitTermination(10, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private Target target(LakeTable table) {
    return targets.computeIfAbsent(table, name -> new Target(name, lake.table(name), landing));
  }

  private static final class Target {
    final LakeTable name;
    final TableOffsets fence;
    final GroupFiles writer;
    final WaitingRows rows = new WaitingRows();

    /** The descriptions of the files since the last commit, and the note of one of them. */
    List<CompletableFuture<List<String>>> files = new ArrayList<>();

    String note = "";

    Target(LakeTable name, Table table, @Nullable Landing landing) {
      this.name = name;
      fence = new TableOffsets(table.properties());
      writer = new GroupFiles(table, landing);
    }
  }
}
