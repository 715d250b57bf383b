package io.myolake.cli.ingest;

import io.myolake.cli.output.Console;
import io.myolake.infra.EmbeddedFlink;
import io.myolake.jobs.reprocess.ReprocessJob;
import io.myolake.jobs.reprocess.internal.Rerun;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.SharedFiles;
import io.myolake.lakehouse.internal.damage.Damage;
import io.myolake.lakehouse.internal.damage.DamageSearch;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Runs the bounded job on an embedded cluster of its own, so that it can stand beside the live one.
 */
public final class Reprocessing {
  private Reprocessing() {}

  /**
   * Reads their subjects' files through, and leaves out each subject who has a damaged one, with an
   * error.
   */
  public static List<RecordingId> withoutDamage(
      Lake lake, List<RecordingId> recordings, Console console) throws IOException {
    Set<Subject> sound =
        recordings.stream().map(Subject::of).collect(Collectors.toCollection(HashSet::new));
    for (Damage damage :
        sound.isEmpty()
            ? List.<Damage>of()
            : DamageSearch.of(lake, DamageSearch.Depth.DEEP, Set.copyOf(sound)::contains)) {
      if (damage.hidesRows()
          && (damage.table() == LakeTable.FRAMES || Rerun.tables().contains(damage.table()))) {
        for (Subject subject : List.copyOf(sound)) {
          if (damage.concerns(lake.table(damage.table()), subject)) {
            console.error(
                "Cannot reprocess "
                    + subject
                    + ", since a file is damaged: "
                    + damage
                    + ". "
                    + damage.remedy());
            sound.remove(subject);
          }
        }
      }
    }
    return recordings.stream().filter(id -> sound.contains(Subject.of(id))).toList();
  }

  /** Returns when the new rows are in place. The caller has the turn to change the tables. */
  public static void run(
      Home home, Collection<RecordingId> recordings, ReprocessJob.Options options, Console console)
      throws IOException {
    Set<Subject> subjects = recordings.stream().map(Subject::of).collect(Collectors.toSet());
    try (Lake lake = Lake.open(home.lake())) {
      for (LakeTable table : Rerun.tables()) {
        SharedFiles.split(lake, table, subjects);
      }
    }
    int parallelism = Math.min(Parts.cores(), subjects.size());
    console.progress("Processing", 0, recordings.size());
    try (EmbeddedFlink flink =
        EmbeddedFlink.start(parallelism, home.folder().resolve("scratch-reprocess"))) {
      flink.run(
          new ReprocessJob(home.lake(), recordings, options)::addTo,
          parallelism,
          ReprocessJob.DONE,
          done -> console.progress("Processing", done, recordings.size()));
    } finally {
      console.endProgress();
    }
  }
}
