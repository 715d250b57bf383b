package io.myolake.lakehouse.internal.damage;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.FileContents;
import io.myolake.lakehouse.internal.storage.Spares;
import io.myolake.lakehouse.internal.storage.WarehouseIo;
import io.myolake.lakehouse.write.Change;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.DeleteFiles;
import org.apache.iceberg.Table;
import org.apache.iceberg.expressions.Expressions;

/**
 * Makes the tables readable again. Each step may be done twice, so one that is interrupted is
 * finished by the next. Derived rows are left as rows of losses, for whoever can derive them. No
 * job may run, and nobody else may change the tables.
 */
public final class FileRepair {
  private final Lake lake;
  private final String usualRecipe;
  private final Consumer<String> told;
  private final Instant now = Instant.now().truncatedTo(ChronoUnit.MICROS);

  /**
   * Changes nothing yet.
   *
   * @param usualRecipe the id to give a recording of whose recipe nothing is left
   * @param told takes a line for each thing that is done
   */
  public FileRepair(Lake lake, String usualRecipe, Consumer<String> told) {
    this.lake = lake;
    this.usualRecipe = usualRecipe;
    this.told = told;
  }

  /** Mends those that have to do with spares. That may be done beside the job. */
  public void useSpares(Collection<Damage> damages) throws IOException {
    for (Damage damage : damages) {
      if (damage.remedy() == Damage.Remedy.FROM_SPARE && Spares.restore(Path.of(damage.file()))) {
        told.accept("Put back " + damage.file() + " from its spare copy");
      } else if (damage.remedy() == Damage.Remedy.NEW_SPARE) {
        Files.deleteIfExists(Path.of(damage.file()));
        Scrub.run(lake, damage.table());
        told.accept("Made " + damage.file() + " again");
      }
    }
  }

  /** Takes the other data files out of their tables. */
  public void setAside(Collection<Damage> damages) throws IOException {
    // The others' rows of losses go into the first, and are found by the second.
    for (LakeTable name :
        Stream.concat(
                Stream.of(LakeTable.LOSSES, LakeTable.RECORDINGS),
                Arrays.stream(LakeTable.values()))
            .distinct()
            .toList()) {
      List<DataFile> files =
          damages.stream()
              .filter(each -> each.table() == name && each.hidesRows())
              .map(Damage::data)
              .filter(Objects::nonNull)
              .toList();
      if (!files.isEmpty()) {
        setAside(name, files);
      }
    }
  }

  private void setAside(LakeTable name, List<DataFile> files) throws IOException {
    List<String> lines = new ArrayList<>();
    FrameRepair frames = new FrameRepair(lake);
    for (DataFile file : files) {
      String done =
          "Took " + WarehouseIo.of(lake.table(name)).shown(file.location()) + " out of " + name;
      if (name == LakeTable.FRAMES) {
        lines.add(
            done
                + ", and kept "
                + frames.salvage(file)
                + " of its "
                + file.recordCount()
                + " frames");
      } else {
        Change losses = new Change(lake, LakeTable.LOSSES);
        (Damage.Remedy.of(name) == Damage.Remedy.DERIVE
                ? derivable(name, file)
                : underivable(name, file))
            .forEach(loss -> loss.addTo(losses));
        losses.commit();
        lines.add(done);
      }
    }
    if (name == LakeTable.FRAMES) {
      frames.recordLosses(now);
    }
    Table table = lake.table(name);
    DeleteFiles delete = table.newDelete();
    for (DataFile file : files) {
      SetAside.keep(table, file);
      delete.deleteFile(file);
    }
    delete.commit();
    lines.forEach(told);
  }

  private List<Loss> derivable(LakeTable name, DataFile file) throws IOException {
    Table table = lake.table(name);
    List<RecordingId> held = HeldRecordings.of(lake, name, file);
    if (name == LakeTable.RECORDINGS) {
      RecordingRepair.run(lake, held, usualRecipe);
    } else if (name == LakeTable.HANDOVERS) {
      // What correction has learned is handed over again with a subject's latest recordings.
      List<RecordingId> all = new ArrayList<>();
      SoundRows.scan(
          lake,
          LakeTable.RECORDINGS,
          Expressions.alwaysTrue(),
          List.of(),
          row -> all.add(row.id()));
      held =
          all.stream()
              .filter(id -> FileContents.mayMatch(table, file, Subject.of(id).rows()))
              .toList();
    }
    List<Loss> losses = new ArrayList<>();
    for (RecordingId id : held) {
      for (String recipe : recipes(name, id)) {
        if (!name.isByRecipe()
            || FileContents.mayMatch(table, file, Expressions.equal("recipe", recipe))) {
          losses.add(
              new Loss(
                  Subject.of(id),
                  id,
                  name,
                  recipe,
                  null,
                  WarehouseIo.name(file.location()),
                  file.recordCount(),
                  now));
        }
      }
    }
    return losses;
  }

  /**
   * Those that a recording may have rows of in a table: its current one, and any that the others
   * show.
   */
  private Set<String> recipes(LakeTable name, RecordingId id) throws IOException {
    Set<String> recipes = new TreeSet<>();
    for (LakeTable other :
        name.isByRecipe()
            ? List.of(
                LakeTable.RECORDINGS,
                LakeTable.QUALITY,
                name == LakeTable.QUALITY ? LakeTable.FEATURES : LakeTable.ENVELOPES)
            : List.of(LakeTable.RECORDINGS)) {
      SoundRows.scan(
          lake,
          other,
          Subject.rowsOf(id),
          List.of("recipe"),
          row -> {
            if (row.id().equals(id)) {
              recipes.add(row.text("recipe"));
            }
          });
    }
    return recipes;
  }

  private List<Loss> underivable(LakeTable name, DataFile file) throws IOException {
    Subject owner =
        FileContents.owner(FileContents.spec(lake.table(name), file), file.partition())
            .orElse(null);
    List<RecordingId> held = HeldRecordings.of(lake, name, file);
    String own = WarehouseIo.name(file.location());
    return held.isEmpty()
        ? List.of(new Loss(owner, null, name, null, null, own, file.recordCount(), now))
        : held.stream()
            .map(id -> new Loss(Subject.of(id), id, name, null, null, own, file.recordCount(), now))
            .toList();
  }
}
