package io.myolake.lakehouse.write;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.internal.FileContents;
import io.myolake.lakehouse.internal.SameThreadExecutor;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.OverwriteFiles;
import org.apache.iceberg.Table;
import org.apache.iceberg.Transaction;
import org.apache.iceberg.expressions.Expression;
import org.apache.iceberg.expressions.Expressions;

/**
 * Changes several tables as one. Iceberg commits a table at a time, so the swap is first written as
 * a journal, and takes effect when a property of the recordings table names that. From then on
 * {@link #files} shows all of it, and whoever next rewrites files must {@link #finish} it.
 */
public final class Swap {
  private static final int VERSION = 1;
  private static final String PENDING = "myolake.swap.pending";

  /** The journal that a table has last taken in. */
  private static final String DONE = "myolake.swap.done";

  private final Map<LakeTable, Part> parts = new EnumMap<>(LakeTable.class);

  /** The files are in Iceberg's JSON form. */
  private record Part(List<String> added, List<String> removed) {}

  /** A swap of nothing. */
  public Swap() {}

  private Part part(LakeTable table) {
    return parts.computeIfAbsent(table, key -> new Part(new ArrayList<>(), new ArrayList<>()));
  }

  /** Takes on a change, in place of its own commit. */
  public void add(Change change) {
    change.flush();
    change.added.forEach(
        file -> part(change.name()).added.add(DataFileJson.toJson(change.table(), file)));
    change.removed.forEach(
        file -> part(change.name()).removed.add(DataFileJson.toJson(change.table(), file)));
  }

  /** Takes on the files of a writer that was given no message. */
  public void add(Commit commit) {
    commit.forEachFile((table, file) -> part(table).added.add(file));
  }

  /** Takes on another swap, which must touch other files. */
  public void add(Swap other) {
    other.parts.forEach(
        (table, part) -> {
          part(table).added.addAll(part.added);
          part(table).removed.addAll(part.removed);
        });
  }

  /** Carries it out. The caller must be the only one who rewrites the lake's files. */
  public void publish(Lake lake) throws IOException {
    begin(lake);
    finish(lake);
  }

  void begin(Lake lake) throws IOException {
    finish(lake);
    for (Map.Entry<LakeTable, Part> part : parts.entrySet()) {
      Table table = lake.table(part.getKey());
      Set<String> present =
          lake.plan(part.getKey(), Expressions.alwaysTrue()).stream()
              .map(DataFile::location)
              .collect(Collectors.toCollection(HashSet::new));
      // A file that two changes have each rewritten would bring the other's old rows back.
      if (!parse(table, part.getValue().removed)
          .allMatch(file -> present.remove(file.location()))) {
        throw new IOException(
            "Cannot replace rows of "
                + part.getKey()
                + ": another program has rewritten them meanwhile. Nothing has changed");
      }
    }
    Table recordings = lake.table(LakeTable.RECORDINGS);
    String journal = recordings.location() + "/metadata/" + UUID.randomUUID() + ".swap";
    try (DataOutputStream out =
        new DataOutputStream(recordings.io().newOutputFile(journal).create())) {
      out.writeByte(VERSION);
      write(out);
    }
    recordings.updateProperties().set(PENDING, journal).commit();
  }

  /** Commits what is left of a swap that was interrupted, if there is one. */
  public static void finish(Lake lake) throws IOException {
    Table recordings = lake.table(LakeTable.RECORDINGS);
    String journal = recordings.properties().get(PENDING);
    if (journal == null) {
      return;
    }
    // The recordings come last: for other engines, they say which recipe is current.
    List<Map.Entry<LakeTable, Part>> parts =
        new ArrayList<>(load(recordings, journal).parts.entrySet());
    Collections.reverse(parts);
    for (Map.Entry<LakeTable, Part> part : parts) {
      Table table = lake.table(part.getKey());
      if (!journal.equals(table.properties().get(DONE))) {
        Transaction transaction = table.newTransaction();
        transaction.updateProperties().set(DONE, journal).commit();
        OverwriteFiles overwrite = SameThreadExecutor.runs(transaction.newOverwrite());
        parse(table, part.getValue().removed).forEach(overwrite::deleteFile);
        parse(table, part.getValue().added).forEach(overwrite::addFile);
        overwrite.commit();
        transaction.commitTransaction();
      }
    }
    // The journal stays for readers who have just seen its name. Upkeep removes it.
    lake.table(LakeTable.RECORDINGS).updateProperties().set(DONE, journal).remove(PENDING).commit();
  }

  /** The present files of some tables, with all of any swap or none of it. */
  public static Map<LakeTable, List<DataFile>> files(
      Lake lake, Collection<LakeTable> names, Function<LakeTable, Expression> filters)
      throws IOException {
    while (true) {
      Table recordings = lake.table(LakeTable.RECORDINGS);
      String pending = recordings.properties().get(PENDING);
      String latest = latest(recordings);
      Swap swap = pending == null ? new Swap() : load(recordings, pending);
      Map<LakeTable, List<DataFile>> files = new EnumMap<>(LakeTable.class);
      for (LakeTable name : names) {
        Table table = lake.table(name);
        Expression partitions = filters.apply(name);
        List<DataFile> own = new ArrayList<>(Lake.plan(table.newScan().filter(partitions)));

        if (!latest.equals(table.properties().get(DONE))) {
          Set<String> removed =
              parse(table, swap.part(name).removed)
                  .map(DataFile::location)
                  .collect(Collectors.toSet());
          own.removeIf(file -> removed.contains(file.location()));
          parse(table, swap.part(name).added)
              .filter(file -> FileContents.mayMatch(table, file, partitions))
              .forEach(own::add);
        }
        files.put(name, own);
      }
      if (latest.equals(latest(lake.table(LakeTable.RECORDINGS)))) {
        return files;
      }
    }
  }

  private static String latest(Table recordings) {
    return recordings
        .properties()
        .getOrDefault(PENDING, recordings.properties().getOrDefault(DONE, ""));
  }

  private static Stream<DataFile> parse(Table table, List<String> files) {
    return files.stream().map(file -> DataFileJson.fromJson(table, file));
  }

  private static Swap load(Table recordings, String journal) throws IOException {
    try (DataInputStream in = DataFileJson.open(recordings, journal, VERSION)) {
      return read(in);
    }
  }

  /** Writes the swap. Whoever stores it gives it a version. */
  public void write(DataOutput out) throws IOException {
    out.writeInt(parts.size());
    for (Map.Entry<LakeTable, Part> part : parts.entrySet()) {
      out.writeUTF(part.getKey().name());
      DataFileJson.writeAll(out, part.getValue().added);
      DataFileJson.writeAll(out, part.getValue().removed);
    }
  }

  /** Reads what {@link #write} wrote. */
  public static Swap read(DataInput in) throws IOException {
    Swap swap = new Swap();
    for (int tables = in.readInt(); tables > 0; tables--) {
      swap.parts.put(
          LakeTable.valueOf(in.readUTF()),
          new Part(DataFileJson.readAll(in), DataFileJson.readAll(in)));
    }
    return swap;
  }
}
