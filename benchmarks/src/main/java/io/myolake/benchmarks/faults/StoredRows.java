package io.myolake.benchmarks.faults;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.internal.damage.Loss;
import io.myolake.lakehouse.sql.Query;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a lake holds of the subjects who stay.
 *
 * @param frames a digest of each
 * @param tables a count and a digest of each subject's rows in each derived table
 */
record StoredRows(Map<FrameId, String> frames, SortedSet<String> tables) {
  private static final List<String> DERIVED =
      Stream.of(LakeTable.values())
          .filter(
              table -> table.isDerived() || table == LakeTable.REJECTS || table == LakeTable.LOSSES)
          .map(LakeTable::toString)
          .toList();

  record FrameId(RecordingId recording, long sequence) {}

  /** Fails if a frame is there twice. */
  static StoredRows of(Lake lake) throws IOException {
    StoredRows rows = new StoredRows(new HashMap<>(), new TreeSet<>());
    String staying = "subject <> '" + SimulatedStudy.LEAVING + "'";
    try {
      Query.run(
          lake,
          "select study, subject, session, recording, sequence, hash(last, blocks) from frames where "
              + staying,
          row -> {
            List<String> cells = row.stream().map(String::valueOf).toList();
            FrameId id =
                new FrameId(
                    new RecordingId(cells.get(0), cells.get(1), cells.get(2), cells.get(3)),
                    Long.parseLong(cells.get(4)));
            if (rows.frames.put(id, cells.get(5)) != null) {
              throw new IOException("Stored twice: " + id);
            }
          });
      Query.run(
          lake,
          DERIVED.stream()
              .map(
                  table ->
                      "select '%s', subject, session, count(*), sum(hash(t::varchar)) from %1$s t where %s group by all"
                          .formatted(table, staying))
              .collect(Collectors.joining(" union all ")),
          row -> rows.tables.add(row.toString()));
    } catch (SQLException e) {
      throw new IOException(e.getMessage(), e);
    }
    return rows;
  }

  /**
   * Fails unless each frame of an undisturbed run is here as it was, or is named by a loss, and not
   * both.
   *
   * @return how many are named
   */
  long requireKeptOrNamed(StoredRows undisturbed, List<Loss> losses) throws IOException {
    if (!undisturbed.frames.entrySet().containsAll(frames.entrySet())) {
      throw new IOException("A stored frame differs from the one that was sent");
    }
    long lost = 0;
    for (FrameId id : undisturbed.frames.keySet()) {
      boolean named =
          losses.stream()
              .anyMatch(
                  loss ->
                      id.recording.equals(loss.recording())
                          && loss.frames() != null
                          && loss.frames().first() <= id.sequence
                          && id.sequence < loss.frames().end());
      // No run of the files need have ended yet.
      boolean due = named || !id.recording.subject().equals(SimulatedStudy.OF_FILES);
      if (due && named == frames.containsKey(id)) {
        throw new IOException(
            (named ? "Named as lost, but stored: " : "Lost, and not named: ") + id);
      }
      lost += named ? 1 : 0;
    }
    return lost;
  }

  void requireEqual(StoredRows undisturbed) throws IOException {
    if (!equals(undisturbed)) {
      throw new IOException(
          "The tables differ from an undisturbed run's, with "
              + frames.size()
              + " of its "
              + undisturbed.frames.size()
              + " frames. They have "
              + tables.stream().filter(row -> !undisturbed.tables.contains(row)).toList()
              + " in place of "
              + undisturbed.tables.stream().filter(row -> !tables.contains(row)).toList());
    }
  }
}
