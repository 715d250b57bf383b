package io.myolake.lakehouse.write;

import static java.util.Objects.requireNonNull;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.PartitionKey;
import org.apache.iceberg.Table;
import org.apache.iceberg.data.GenericRecord;
import org.apache.iceberg.data.InternalRecordWrapper;
import org.apache.iceberg.data.Record;
import org.jspecify.annotations.Nullable;

/**
 * Gathers rows by partition and writes them as data files, for a {@link Commit} to publish.
 *
 * <p>Rows wait in memory, and files are written one or two at a time, the largest first when memory
 * runs short. An open Parquet file costs megabytes, and a thousand bands would need two thousand.
 * Rows of messages that a table already has are left out, so a job may go back to an older offset.
 */
public final class LakeWriter {
  /** Rows of one partition that take one part in this many of the budget are written at once. */
  private static final int LARGE = 4;

  private final Lake lake;
  private final long budget;
  private final Map<LakeTable, Target> targets = new EnumMap<>(LakeTable.class);
  private Commit commit = new Commit();
  private long held;

  /** The file that a thread of its own is writing, if any. */
  private @Nullable Flight flight;

  private record Flight(Group group, FutureTask<DataFile> file) {}

  /** Holds at most about {@code budget} bytes of rows. */
  public LakeWriter(Lake lake, long budget) {
    this.lake = lake;
    this.budget = budget;
  }

  /** Takes the rows that one message gives. Messages of one log and subject must come in order. */
  public Rows from(Origin origin) {
    commit.reach(origin.log(), origin.offset() + 1);
    return new Rows(this, (table, row, bytes) -> add(table, origin, row, bytes), origin.time());
  }

  /** Takes the rows that derive from a frame which is stored already, and arrived at this time. */
  public Rows again(Instant arrival) {
    return new Rows(this, (table, row, bytes) -> add(table, null, row, bytes), arrival);
  }

  /** Whether a table had the rows of a message before this writer began. */
  public boolean had(LakeTable table, Origin origin) {
    return target(table).fence.covers(origin.log(), origin.offset());
  }

  /** Takes rows, and drops them. */
  public Rows nowhere() {
    return new Rows(this, (table, row, bytes) -> {}, Instant.EPOCH);
  }

  /** Writes all rows that wait, and gives the files written since the last call. */
  public Commit prepare() {
    for (Target target : targets.values()) {
      List.copyOf(target.groups.values()).forEach(this::write);
    }
    land();
    Commit prepared = commit;
    commit = new Commit();
    return prepared;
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
    group.rows.add(row);
    group.bytes += bytes;
    held += bytes;
    if (origin != null) {
      commit.cover(table, origin.log(), origin.offset(), origin.offset());
    }
    if (group.bytes > budget / LARGE) {
      launch(group);
    }
    if (held > budget) {
      land();
    }
    while (held > budget) {
      write(
          targets.values().stream()
              .flatMap(each -> each.groups.values().stream())
              .max(Comparator.comparingLong(each -> each.bytes))
              .orElseThrow());
    }
  }

  private void write(Group group) {
    commit.add(group.target.name, group.target.table, group.write());
    group.target.groups.remove(group.partition);
    held -= group.bytes;
  }

  /** Writes a group while the caller goes on, so that one wide device can use a second core. */
  private void launch(Group group) {
    land();
    group.target.groups.remove(group.partition);
    flight = new Flight(group, new FutureTask<>(group::write));
    Thread thread = new Thread(flight.file, "myolake-parquet");
    thread.setDaemon(true);
    thread.start();
  }

  /** Waits for the file that is being written. If that fails, so does every later call. */
  private void land() {
    if (flight == null) {
      return;
    }
    try {
      commit.add(flight.group.target.name, flight.group.target.table, flight.file.get());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("Cannot write a data file: interrupted", e);
    } catch (ExecutionException e) {
      throw new IllegalStateException(
          "Cannot write a data file: " + requireNonNull(e.getCause()).getMessage(), e);
    }
    held -= flight.group.bytes;
    flight = null;
  }

  private Target target(LakeTable table) {
    return targets.computeIfAbsent(table, name -> new Target(name, lake.table(name)));
  }

  private static final class Target {
    final LakeTable name;
    final Table table;
    final Fence fence;
    final GenericRecord blank;
    final PartitionKey key;
    final InternalRecordWrapper wrapper;
    final Map<PartitionKey, Group> groups = new HashMap<>();

    Target(LakeTable name, Table table) {
      this.name = name;
      this.table = table;
      fence = new Fence(table.properties());
      blank = GenericRecord.create(table.schema());
      key = new PartitionKey(table.spec(), table.schema());
      wrapper = new InternalRecordWrapper(table.schema().asStruct());
    }
  }

  private static final class Group {
    final Target target;
    final PartitionKey partition;
    final String note;
    final List<Record> rows = new ArrayList<>();
    long bytes;

    Group(Target target, PartitionKey partition, String note) {
      this.target = target;
      this.partition = partition;
      this.note = note;
    }

    DataFile write() {
      return DataFiles.write(target.table, partition, rows, note);
    }
  }
}
