package io.myolake.lakehouse.internal.backup;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.FileContents;
import io.myolake.lakehouse.internal.damage.Damage;
import io.myolake.lakehouse.internal.damage.FrameReturn;
import io.myolake.lakehouse.internal.damage.HeldRecordings;
import io.myolake.lakehouse.internal.damage.Loss;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.HasTableOperations;
import org.apache.iceberg.Table;
import org.apache.iceberg.io.InputFile;

/**
 * Takes damaged files and lost frames from a backup. The caller has the turn to change the tables,
 * and repairs the rest afterwards.
 */
public final class BackupRepair {
  private BackupRepair() {}

  /** It tells of each thing that it takes. */
  public static void run(Lake lake, String from, List<Damage> damages, Consumer<String> told)
      throws IOException {
    try (BackupPlace place = new BackupPlace(lake.address(), from)) {
      Table frames = lake.table(LakeTable.FRAMES);
      if (!place
          .latest()
          .identity()
          .equals(((HasTableOperations) frames).operations().current().uuid())) {
        throw new IOException(
            "Cannot repair from " + place.root + ": it is the backup of another home");
      }
      Set<RecordingId> lacking = new HashSet<>(Loss.lackingFrames(lake));
      for (Damage damage : damages) {
        DataFile file = damage.data();
        if (file != null && putBack(place, damage.table(), file)) {
          told.accept("Put back " + damage.file() + " from the backup");
        } else if (file != null && damage.table() == LakeTable.FRAMES) {
          lacking.addAll(HeldRecordings.of(lake, LakeTable.FRAMES, file));
        }
      }
      for (RecordingId id : lacking) {
        for (BackupIndex index : place.indexes.values()) {
          // Its frames there may be those of other content, or of other facts.
          boolean amended =
              lake.rows(LakeTable.AMENDMENTS, Subject.rowsOf(id)).stream()
                  .anyMatch(row -> row.time("amended_time").isAfter(index.reached()));
          long taken = amended ? 0 : FrameReturn.run(lake, id, filesOf(place, index, frames, id));
          if (taken > 0) {
            told.accept("Took " + taken + " frames of " + id + " from the backup");
          }
        }
      }
    }
  }

  private static boolean putBack(BackupPlace place, LakeTable table, DataFile file)
      throws IOException {
    String path = BackupPlace.path(file.location());
    for (BackupIndex index : place.indexes.values()) {
      BackupIndex.FileCopy copy =
          index.tables().containsKey(table.toString()) ? index.of(table).files().get(path) : null;
      Optional<InputFile> sound =
          copy == null ? Optional.empty() : place.sound(table.toString(), path, copy);
      if (sound.isPresent()) {
        place.copy(sound.get(), file.location());
        return true;
      }
    }
    return false;
  }

  /** Upkeep has merged files since, so the frames lie in others. */
  private static List<DataFile> filesOf(
      BackupPlace place, BackupIndex index, Table frames, RecordingId id) throws IOException {
    String table = LakeTable.FRAMES.toString();
    List<DataFile> files = new ArrayList<>();
    for (Map.Entry<String, BackupIndex.FileCopy> copy :
        index.of(LakeTable.FRAMES).files().entrySet()) {
      DataFile file =
          copy.getValue()
              .at(place.root + "/" + BackupPlace.place(table, copy.getKey()), frames.specs());
      if (FileContents.mayMatch(frames, file, Subject.rowsOf(id))
          && place.sound(table, copy.getKey(), copy.getValue()).isPresent()) {
        files.add(file);
      }
    }
    return files;
  }
}
