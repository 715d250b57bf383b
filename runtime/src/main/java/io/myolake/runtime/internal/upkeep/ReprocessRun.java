package io.myolake.runtime.internal.upkeep;

import io.myolake.infra.EmbeddedFlink;
import io.myolake.infra.RemoteFlink;
import io.myolake.jobs.reprocess.ReprocessJob;
import io.myolake.jobs.reprocess.internal.SubjectReplay;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.SharedFiles;
import io.myolake.lakehouse.internal.SwapFile;
import io.myolake.lakehouse.internal.damage.Damage;
import io.myolake.lakehouse.internal.damage.DamageSearch;
import io.myolake.runtime.ProgressListener;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.runtime.internal.pipeline.Deployment;
import io.myolake.schemas.RecordingId;
import io.myolake.settings.Clients;
import io.myolake.settings.Property;
import java.io.IOException;
import java.net.URI;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;

/**
 * Runs the bounded job beside the live one: in the free slots of an outside Flink, or else on an
 * embedded cluster of its own.
 */
public final class ReprocessRun {
  private static final String SCRATCH = "scratch-reprocess";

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
    ReprocessJob job = new ReprocessJob(home.lake(), recordings, options);
    LongConsumer progress = done -> listener.progress("Processing", done, recordings.size());
    try {
      if (!onTheCluster(home, job, subjects.size(), progress, listener)) {
        int parallelism = Math.min(Deployment.cores(), subjects.size());
        progress.accept(0);
        try (EmbeddedFlink flink =
            EmbeddedFlink.start(parallelism, home.folder().resolve(SCRATCH))) {
          flink.run(job::addTo, parallelism, ReprocessJob.DONE, progress);
        }
      }
    } finally {
      listener.endProgress();
    }
  }

  /**
   * It is false if there is none with room. The job may outlive this command, and with it the turn,
   * so it publishes nothing itself.
   */
  private static boolean onTheCluster(
      HomeFolder home,
      ReprocessJob job,
      int subjects,
      LongConsumer progress,
      ProgressListener listener)
      throws IOException {
    if (!home.settings().has(Property.FLINK_URL) || !home.settings().is(Property.FLINK_SUBMIT)) {
      return false;
    }
    try (RemoteFlink flink =
            new RemoteFlink(
                URI.create(home.settings().text(Property.FLINK_URL)),
                Clients.flink(home.settings()),
                home.folder().resolve(SCRATCH));
        Lake lake = Lake.open(home.lake())) {
      int slots;
      try {
        slots = Math.min(flink.freeSlots(), subjects);
      } catch (IOException e) {
        listener.warn(e.getMessage() + ". Reprocessing runs on this computer");
        return false;
      }
      listener.say(
          slots == 0
              ? "The cluster has no free slot, so reprocessing runs on this computer"
              : "Reprocessing runs in " + slots + " of the cluster's slots");
      if (slots > 0) {
        String swap = SwapFile.location(lake);
        flink.run(environment -> job.addTo(environment, swap), slots, ReprocessJob.DONE, progress);
        SwapFile.take(lake, swap).publish(lake);
      }
      return slots > 0;
    }
  }
}
