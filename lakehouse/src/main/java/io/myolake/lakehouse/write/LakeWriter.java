package io.myolake.lakehouse.write;

import static java.util.Objects.requireNonNull;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.internal.parquet.FileLayout;
import io.myolake.lakehouse.internal.parquet.PackedRow;
import io.myolake.lakehouse.internal.parquet.ParquetFile;
import java.io.Closeable;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.iceberg.PartitionKey;
import org.apache.iceberg.Table;
import org.apache.iceberg.data.GenericRecord;
import org.apache.iceberg.data.InternalRecordWrapper;
import org.apache.iceberg.data.Record;
import org.jspecify.annotations.Nullable;

/**
 * Gathers rows by partition and writes them as data files, for a {@link Commit} to publish.
 *
 * <p>Rows wait in memory, the largest partition going first when that runs short: an open Parquet
 * file costs megabytes, and a thousand bands would need thousands. Files are written on other
 * threads. Rows of messages that a table already has are left out, so a job may go back to an older
 * offset.
 */
public final class LakeWriter implements Closeable {
  /** Rows of one partition that take this many bytes are written at once. */
  private static final long LARGE = 24 << 20;

  /** One of them mostly waits for the disk or the store. */
  private static final int THREADS = 2;

  private final Lake lake;
  private final long budget;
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

  private record Flight(long bytes, CompletableFuture<String> file) {}

  /**
   * A commit that must not be published before its files, and those of all before it, are written.
   */
  public record Sealed(Commit commit, Future<Void> written) {}

  /** Holds at most about {@code budget} bytes of rows. */
  public LakeWriter(Lake lake, long budget) {
    this.lake = lake;
    this.budget = budget;
    pool.allowCoreThreadTimeOut(true);
  }

  private static Thread thread(Runnable work) {
    Thread thread = new Thread(work, "myolake-parquet");
    thread.setDaemon(true);
    return thread;
  }

  /** Takes the rows that one message gives. Messages of one log and subject must come in order. */
  public Rows from(Origin origin) {
    commit.reach(origin.log(), origin.offset() + 1);
    return new Rows(this, (table, row, bytes) -> add(table, origin, row, bytes), origin.time());
  }

  /** Takes the rows that derive from a frame which is stored already, and arrived at this time. */
  public Rows again(Instant arrival) {
    return again(arrival, table -> true);
  }

  /** The same for some tables alone. */
  public Rows again(Instant arrival, Predicate<LakeTable> wanted) {
    return new Rows(
        this,
        (table, row, bytes) -> {
          if (wanted.test(table)) {
            add(table, null, row, bytes);
          }
        },
        arrival);
  }

  /** Whether a table had the rows of a message before this writer began. */
  public boolean had(LakeTable table, Origin origin) {
    return target(table).fence.covers(origin.log(), origin.offset());
  }

  /** Takes rows, and drops them. */
  public Rows nowhere() {
    return new Rows(this, (table, row, bytes) -> {}, Instant.EPOCH);
  }

  /** Writes all rows that wait, and gives the files written since the last commit. */
  public Commit prepare() {
    launchAll();
    for (Target target : targets.values()) {
      target.files.forEach(file -> commit.add(target.name, await(file)));
    }
    return next();
  }

  /** The same without waiting, for rows that were all given {@link #from} a message. */
  public Sealed seal() {
    launchAll();
    List<CompletableFuture<?>> listings = new ArrayList<>(List.of(sealed));
    for (Target target : targets.values()) {
      if (!target.files.isEmpty()) {
        List<CompletableFuture<String>> files = target.files;
        Table table = target.layout.table;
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
                                  files.stream().map(CompletableFuture::join).toList());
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

  Record newRow(LakeTable table) {
    return target(table).blank.copy();
  }

  private void add(LakeTable table, @Nullable Origin origin, Record row, long bytes) {
    Target target = target(table);
    if (origin != null && target.fence.covers(origin.log(), origin.offset())) {
      return;
    }
    target.key.partition(target.wrapper.wrap(row));
    Group group = target.groups.get(target.key);
    if (group == null) {
      group = new Group(target, target.key.copy(), origin == null ? "" : FileName.from(origin));
      target.groups.put(group.partition, group);
    }
    group.rows.add(
        PackedRow.of(
            target.layout,
            row,
            group.rows.isEmpty() ? null : group.rows.get(group.rows.size() - 1)));
    group.bytes += bytes;
    gathered += bytes;
    if (origin != null) {
      commit.cover(table, origin.log(), origin.offset(), origin.offset());
    }
    if (group.bytes > LARGE) {
      launch(group);
    }
    if (gathered > budget / 4 * 3) {
      launchLargest();
    }
    // If a file fails, so does every later call.
    while (!flights.isEmpty() && (gathered + flying > budget || flights.getFirst().file.isDone())) {
      await(flights.getFirst().file);
      flying -= flights.removeFirst().bytes;
    }
  }

  private Stream<Group> groups() {
    return targets.values().stream().flatMap(target -> target.groups.values().stream());
  }

  private void launchAll() {
    groups().toList().forEach(this::launch);
  }

  private void launchLargest() {
    for (Group group : groups().sorted(Comparator.comparingLong(each -> -each.bytes)).toList()) {
      if (gathered > budget / 8 * 5) {
        launch(group);
      }
    }
  }

  private void launch(Group group) {
    Target target = group.target;
    CompletableFuture<String> file =
        later(
            () ->
                DataFiles.toJson(
                    target.layout.table,
                    ParquetFile.write(target.layout, group.partition, group.rows, group.note)));
    target.groups.remove(group.partition);
    target.files.add(file);
    target.note = group.note;
    flights.add(new Flight(group.bytes, file));
    gathered -= group.bytes;
    flying += group.bytes;
  }

  private interface Writing {
    String run() throws IOException;
  }

  private CompletableFuture<String> later(Writing writing) {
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

  private static String await(Future<String> file) {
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
    return targets.computeIfAbsent(table, name -> new Target(name, lake.table(name)));
  }

  private static final class Target {
    final LakeTable name;
    final FileLayout layout;
    final Fence fence;
    final GenericRecord blank;
    final PartitionKey key;
    final InternalRecordWrapper wrapper;
    final Map<PartitionKey, Group> groups = new HashMap<>();

    /** The descriptions of the files since the last commit, and the note of one of them. */
    List<CompletableFuture<String>> files = new ArrayList<>();

    String note = "";

    Target(LakeTable name, Table table) {
      this.name = name;
      layout = new FileLayout(table);
      fence = new Fence(table.properties());
      blank = GenericRecord.create(layout.schema);
      key = new PartitionKey(layout.spec, layout.schema);
      wrapper = new InternalRecordWrapper(layout.schema.asStruct());
    }
  }

  private static final class Group {
    final Target target;
    final PartitionKey partition;
    final String note;
    final List<PackedRow> rows = new ArrayList<>();
    long bytes;

    Group(Target target, PartitionKey partition, String note) {
      this.target = target;
      this.partition = partition;
      this.note = note;
    }
  }
}
