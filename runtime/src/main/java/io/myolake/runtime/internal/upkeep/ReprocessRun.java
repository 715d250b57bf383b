package io.myolake.runtime.internal.upkeep;

import io.myolake.infra.EmbeddedFlink;
import io.myolake.jobs.reprocess.ReprocessJob;
import io.myolake.jobs.reprocess.internal.SubjectReplay;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.SharedFiles;
import io.myolake.lakehouse.internal.damage.Damage;
import io.myolake.lakehouse.internal.damage.DamageSearch;
import io.myolake.runtime.ProgressListener;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.runtime.internal.pipeline.Deployment;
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
public final class ReprocessRun {
  private ReprocessRun() {}

  /**
   * Reads their subjects' files through, and leaves out each subject who has a damaged one, with an
   * error.
   */
  public static List<RecordingId> withoutDamage(
      Lake lake, List<RecordingId> recordings, ProgressListener listener) throws IOException {
    Set<Subject> sound =
        recordings.stream().map(Subject::of).collect(Collectors.toCollection(HashSet::new));
    for (Damage damage :
        sound.isEmpty()
            ? List.<Damage>of()
            : DamageSearch.of(lake, DamageSearch.Depth.DEEP, Set.copyOf(sound)::contains)) {
      if (damage.hidesRows()
          && (damage.table() == LakeTable.FRAMES
              || SubjectReplay.tables().contains(damage.table()))) {
        for (Subject subject : List.copyOf(sound)) {
          if (damage.concerns(lake.table(damage.table()), subject)) {
            listener.error(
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
      HomeFolder home,
      Collection<RecordingId> recordings,
      ReprocessJob.Options options,
      ProgressListener listener)
      throws IOException {
    Set<Subject> subjects = recordings.stream().map(Subject::of).collect(Collectors.toSet());
    try (Lake lake = Lake.open(home.lake())) {
      for (LakeTable table : SubjectReplay.tables()) {
        SharedFiles.split(lake, table, subjects);
      }
    }
    int parallelism = Math.min(Deployment.cores(), subjects.size());
    listener.progress("Processing", 0, recordings.size());
    try (EmbeddedFlink flink =
        EmbeddedFlink.start(parallelism, home.folder().resolve("scratch-reprocess"))) {
      flink.run(
          new ReprocessJob(home.lake(), recordings, options)::addTo,
          parallelism,
          ReprocessJob.DONE,
          done -> listener.progress("Processing", done, recordings.size()));
    } finally {
      listener.endProgress();
    }
  }
}
