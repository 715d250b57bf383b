package io.myolake.lakehouse.write;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.internal.SameThreadExecutor;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.apache.iceberg.AppendFiles;
import org.apache.iceberg.BaseTable;
import org.apache.iceberg.HasTableOperations;
import org.apache.iceberg.Table;
import org.apache.iceberg.Transaction;
import org.apache.iceberg.UpdateProperties;

/** Data files that wait to be published, with the Kafka offsets that their rows come from. */
public final class Commit {
  private final Map<LakeTable, Part> parts = new EnumMap<>(LakeTable.class);

  /** For each log, the offset after the last message taken, whether or not it gave rows. */
  private final Map<String, Long> progress = new TreeMap<>();

  private record Offsets(long first, long last) {
    Offsets with(Offsets other) {
      return new Offsets(Math.min(first, other.first), Math.max(last, other.last));
    }
  }

  /** The files are in Iceberg's JSON form. Each listing is the location of more. */
  private record Part(List<String> files, List<String> listings, Map<String, Offsets> logs) {}

  /** A commit of nothing. */
  public Commit() {}

  /** Whether there is nothing to publish. */
  public boolean isEmpty() {
    return parts.isEmpty() && progress.isEmpty();
  }

  /** Takes on what another writer has prepared for the same checkpoint. */
  public void addAll(Commit other) {
    addProgress(other);
    other.parts.forEach(
        (table, part) -> {
          part(table).files.addAll(part.files);
          part(table).listings.addAll(part.listings);
          part.logs.forEach((log, offsets) -> cover(table, log, offsets.first, offsets.last));
        });
  }

  /** Takes on another commit's progress, without its files. */
  public void addProgress(Commit other) {
    other.progress.forEach(this::reach);
  }

  /** For each log, the offset below which the tables have everything once this is published. */
  public Map<String, Long> progress() {
    return Collections.unmodifiableMap(progress);
  }

  /** Notes that the tables have a log up to an offset. */
  public void reach(String log, long offset) {
    progress.merge(log, offset, Math::max);
  }

  void add(LakeTable table, String file) {
    part(table).files.add(file);
  }

  void addListing(LakeTable table, String location) {
    part(table).listings.add(location);
  }

  void cover(LakeTable table, String log, long first, long last) {
    part(table).logs.merge(log, new Offsets(first, last), Offsets::with);
  }

  void forEachFile(BiConsumer<LakeTable, String> files) {
    parts.forEach((table, part) -> part.files.forEach(file -> files.accept(table, file)));
  }

  private Part part(LakeTable table) {
    return parts.computeIfAbsent(
        table, key -> new Part(new ArrayList<>(), new ArrayList<>(), new TreeMap<>()));
  }

  /**
   * Appends the files to each table that does not have them yet, so it is safe to do again after a
   * crash. Commits must be published in order, each with the files of all writers.
   */
  public void publish(Lake lake) {
    parts.forEach(
        (name, part) -> {
          try {
            publish(lake.table(name), part);
          } catch (Published e) {
            // By an earlier try. Upkeep deletes any listing that it has left.
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
    Progress.advance(lake, progress);
  }

  private static final class Published extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  private static void publish(Table table, Part part) throws IOException {
    check(table.name(), table.properties(), part);
    Transaction transaction =
        new BaseTable(
                new GuardedOperations(
                    ((HasTableOperations) table).operations(),
                    version -> check(table.name(), version.properties(), part)),
                table.name(),
                report -> {})
            .newTransaction();
    UpdateProperties properties = transaction.updateProperties();
    part.logs.forEach(
        (log, offsets) ->
            properties.set(TableOffsets.property(log), String.valueOf(offsets.last + 1)));
    properties.commit();
    AppendFiles append = SameThreadExecutor.runs(transaction.newAppend());
    List<String> files = new ArrayList<>(part.files);
    for (String listing : part.listings) {
      files.addAll(Listing.read(table, listing));
    }
    for (String file : files) {
      append.appendFile(DataFileJson.fromJson(table, file));
    }
    append.commit();
    transaction.commitTransaction();
    part.listings.forEach(table.io()::deleteFile);
  }

  private static void check(String table, Map<String, String> properties, Part part) {
    TableOffsets fence = new TableOffsets(properties);
    if (part.logs.entrySet().stream()
        .allMatch(log -> fence.covers(log.getKey(), log.getValue().last))) {
      throw new Published();
    }
    part.logs.forEach(
        (log, offsets) -> {
          if (fence.covers(log, offsets.first)) {
            throw new IllegalStateException(
                "Cannot commit to "
                    + table
                    + ": another job has stored offset "
                    + offsets.first
                    + " of "
                    + log
                    + ". Stop all but one, and start that with up --from lake");
          }
        });
  }

  /** Writes the commit. Whoever stores it gives it a version. */
  public void write(DataOutput out) throws IOException {
    out.writeInt(progress.size());
    for (Map.Entry<String, Long> log : progress.entrySet()) {
      out.writeUTF(log.getKey());
      out.writeLong(log.getValue());
    }
    out.writeInt(parts.size());
    for (Map.Entry<LakeTable, Part> entry : parts.entrySet()) {
      Part part = entry.getValue();
      out.writeUTF(entry.getKey().name());
      DataFileJson.writeAll(out, part.files);
      DataFileJson.writeAll(out, part.listings);
      out.writeInt(part.logs.size());
      for (Map.Entry<String, Offsets> log : part.logs.entrySet()) {
        out.writeUTF(log.getKey());
        out.writeLong(log.getValue().first);
        out.writeLong(log.getValue().last);
      }
    }
  }

  /** Reads what {@link #write} wrote. */
  public static Commit read(DataInput in) throws IOException {
    Commit commit = new Commit();
    for (int logs = in.readInt(); logs > 0; logs--) {
      commit.reach(in.readUTF(), in.readLong());
    }
    for (int tables = in.readInt(); tables > 0; tables--) {
      LakeTable table = LakeTable.valueOf(in.readUTF());
      commit.part(table).files.addAll(DataFileJson.readAll(in));
      commit.part(table).listings.addAll(DataFileJson.readAll(in));
      for (int logs = in.readInt(); logs > 0; logs--) {
        commit.cover(table, in.readUTF(), in.readLong(), in.readLong());
      }
    }
    return commit;
  }
}
