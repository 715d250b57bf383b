package io.myolake.lakehouse.internal.damage;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.TableRow;
import io.myolake.lakehouse.internal.FileContents;
import io.myolake.lakehouse.internal.storage.WarehouseIo;
import io.myolake.lakehouse.write.Change;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.Table;
import org.apache.iceberg.expressions.Expressions;

/** Stores anew what is sound of the damaged files of frames, and records what is not. */
final class FrameRepair {
  private final Lake lake;
  private final Table table;
  private final Map<RecordingId, FramesLeft> left = new HashMap<>();

  /** The files that each recording may have lost frames with. */
  private final Map<RecordingId, List<DataFile>> suspects = new LinkedHashMap<>();

  FrameRepair(Lake lake) {
    this.lake = lake;
    table = lake.table(LakeTable.FRAMES);
  }

  /** Keeps the sound frames of a file that no other has, and gives the number of sound ones. */
  long salvage(DataFile file) throws IOException {
    List<RecordingId> held = HeldRecordings.of(lake, LakeTable.FRAMES, file);
    Change kept = new Change(lake, LakeTable.FRAMES);
    AtomicLong sound = new AtomicLong();
    FrameSalvage.run(
        table,
        file,
        record -> {
          sound.incrementAndGet();
          TableRow row = new TableRow(record);
          if (left(row.id()).add(row)) {
            kept.add(record);
          }
        });
    kept.commit();
    if (sound.get() < file.recordCount()) {

      held.forEach(id -> suspects.computeIfAbsent(id, key -> new ArrayList<>()).add(file));
    }
    return sound.get();
  }

  private FramesLeft left(RecordingId id) {
    return left.computeIfAbsent(
        id,
        key -> {
          try {
            return FramesLeft.of(lake, id);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  /** Comes after all files. The new rows take the place of the recordings' earlier ones. */
  void recordLosses(Instant now) throws IOException {
    Map<RecordingId, String> recipes = new HashMap<>();
    SoundRows.scan(
        lake,
        LakeTable.RECORDINGS,
        Expressions.alwaysTrue(),
        List.of("recipe"),
        row -> recipes.put(row.id(), row.text("recipe")));
    Set<RecordingId> lackingTail =
        Loss.stillMissing(lake, Loss.all(lake)).stream()
            .filter(loss -> loss.frames() != null && loss.frames().end() == Loss.Frames.TO_THE_END)
            .map(Loss::recording)
            .collect(Collectors.toSet());
    Change losses =
        Loss.dropping(
            lake, loss -> loss.frames() != null && suspects.containsKey(loss.recording()));
    for (Map.Entry<RecordingId, List<DataFile>> suspect : suspects.entrySet()) {
      RecordingId id = suspect.getKey();
      List<DataFile> files = suspect.getValue();
      List<Loss.Frames> runs = new ArrayList<>(left(id).holes());
      if (!left(id).hasLast()
          && (left(id).hasEnded()
              || lackingTail.contains(id)
              || files.stream().anyMatch(file -> mayHaveHadTail(file, id)))) {
        runs.add(left(id).tail());
      }
      String names =
          files.stream()
              .map(file -> WarehouseIo.name(file.location()))
              .collect(Collectors.joining(", "));
      long rows = files.stream().mapToLong(DataFile::recordCount).sum();
      runs.forEach(
          run ->
              new Loss(Subject.of(id), id, LakeTable.FRAMES, null, run, names, rows, now)
                  .addTo(losses));
      if (!runs.isEmpty()) {
        // Its rows in gaps are yet to be derived.
        new Loss(Subject.of(id), id, LakeTable.GAPS, recipes.get(id), null, names, rows, now)
            .addTo(losses);
      }
    }
    losses.commit();
  }

  /** Nothing says how long an open recording was, but the file's bounds may rule it out. */
  private boolean mayHaveHadTail(DataFile file, RecordingId id) {
    return FileContents.most(table, file, "arrival").orElse(Long.MAX_VALUE)
        > left(id).latestArrival();
  }
}
