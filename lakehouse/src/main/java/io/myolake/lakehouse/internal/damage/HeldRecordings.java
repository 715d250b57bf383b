package io.myolake.lakehouse.internal.damage;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.FileContents;
import io.myolake.lakehouse.internal.storage.WarehouseIo;
import io.myolake.schemas.RecordingId;
import java.io.Closeable;
import java.io.IOException;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.Table;
import org.apache.iceberg.expressions.Expression;
import org.apache.iceberg.expressions.Expressions;

/** Which recordings a file may have rows of, when it cannot be read to find out. */
public final class HeldRecordings {
  private HeldRecordings() {}

  /**
   * Reads through the files of frames that may hold some recordings.
   *
   * @return from each that a damaged one may hold to that file, and what is wrong with it
   */
  public static Map<RecordingId, String> damaged(Lake lake, Collection<RecordingId> ids)
      throws IOException {
    Map<RecordingId, String> damaged = new HashMap<>();
    if (ids.isEmpty()) {
      return damaged;
    }
    Map<Subject, List<RecordingId>> bySubject =
        ids.stream().collect(Collectors.groupingBy(Subject::of));
    Closeable lease = lake.leases().take();
    try (lease) {
      Table table = lake.table(LakeTable.FRAMES);
      for (DataFile file :
          Lake.plan(
              table
                  .newScan()
                  .includeColumnStats()
                  .filter(
                      Expressions.in(
                          "subject",
                          ids.stream().map(RecordingId::subject).distinct().toList())))) {
        List<RecordingId> held =
            FileContents.owner(FileContents.spec(table, file), file.partition())
                .<Collection<RecordingId>>map(owner -> bySubject.getOrDefault(owner, List.of()))
                .orElse(ids)
                .stream()
                .filter(id -> FileContents.mayMatch(table, file, Subject.rowsOf(id)))
                .toList();
        if (!held.isEmpty()) {
          DamageNotes.check(table, file)
              .ifPresent(
                  reason ->
                      held.forEach(
                          id ->
                              damaged.put(
                                  id,
                                  WarehouseIo.of(table).shown(file.location()) + ": " + reason)));
        }
      }
    }
    return damaged;
  }

  /**
   * Those that its partition and bounds allow, in the order of their names. The file must have been
   * planned with its bounds.
   */
  public static List<RecordingId> of(Lake lake, LakeTable name, DataFile file) throws IOException {
    Table table = lake.table(name);
    if (Stream.of("study", "subject", "session", "recording")
        .map(table.schema()::findField)
        .anyMatch(Objects::isNull)) {
      return List.of();
    }
    Expression owner =
        FileContents.owner(FileContents.spec(table, file), file.partition())
            .map(Subject::rows)
            .orElse(Expressions.alwaysTrue());
    Set<RecordingId> known = new HashSet<>();
    SoundRows.scan(
        lake,
        name == LakeTable.RECORDINGS ? LakeTable.FRAMES : LakeTable.RECORDINGS,
        owner,
        List.of(),
        row -> known.add(row.id()));
    return known.stream()
        .filter(id -> FileContents.mayMatch(table, file, Subject.rowsOf(id)))
        .sorted(
            Comparator.comparing(RecordingId::subjectKey)
                .thenComparing(RecordingId::session)
                .thenComparing(RecordingId::name))
        .toList();
  }
}
