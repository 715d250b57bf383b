package io.myolake.runtime.internal.ingest;

import static java.util.Objects.requireNonNull;

import io.myolake.agent.command.Host;
import io.myolake.agent.source.Survey;
import io.myolake.jobs.reprocess.ReprocessJob;
import io.myolake.jobs.reprocess.Staleness;
import io.myolake.jobs.reprocess.internal.LostRows;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.internal.damage.PinnedRepair;
import io.myolake.lakehouse.internal.study.MendedNames;
import io.myolake.runtime.ProgressListener;
import io.myolake.runtime.RunResult;
import io.myolake.runtime.internal.home.CurrentOutcomes;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.runtime.internal.home.OpenLake;
import io.myolake.runtime.internal.home.ServiceNotice;
import io.myolake.runtime.internal.upkeep.ReprocessRun;
import io.myolake.schemas.RecordingId;
import io.myolake.signal.recipe.CorrectionMode;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/** Stores recordings in a home, each exactly once. */
public final class IngestRun {
  private IngestRun() {}

  /**
   * Sends to the home's service if that runs, else waits for its turn on the home. Returns when all
   * is committed.
   */
  public static RunResult run(
      HomeFolder home, Recipe wanted, List<Survey> surveys, ProgressListener listener)
      throws IOException {
    try (JobConnection connection = JobConnection.into(home, wanted, listener)) {
      Recipe recipe = connection.recipe();
      MendedNames mended = OpenLake.awaitMending(home, listener);
      StoredCopies stored = StoredCopies.of(home, surveys);
      SendPlan plan =
          new SendPlan(ReferenceOrder.namedFirst(surveys), stored, home, recipe, listener);
      ReferenceOrder.check(
          stored.recordings().values().stream()
              .filter(each -> !each.isExcluded())
              .map(StoredRecording::recording)
              .toList(),
          surveys,
          plan.toSend(),
          listener);
      SameSamples.warn(home, plan.toSend(), listener);
      if (!plan.toSend().isEmpty() || connection.hasLeftovers()) {
        connection.run(plan.toSend(), mended);
      }
      List<RecordingId> sent =
          plan.toSend().stream().map(survey -> survey.recording().id()).toList();
      List<RecordingId> restored = sent.stream().filter(stored.lacking()::contains).toList();
      if (!restored.isEmpty()) {
        listener.progress("Deriving", 0, 1);
        try (OpenLake tables = OpenLake.change(home, listener)) {
          new LostRows(tables.lake()).deriveRestored(restored);
          PinnedRepair.run(tables.lake(), listener::say);
        }
      }
      correctWholeSessions(
          home, recipe, surveys.stream().map(survey -> survey.recording().id()).toList(), listener);
      CurrentOutcomes.keep(
          home, surveys.stream().map(survey -> survey.recording().id()).toList(), listener);
      if (!sent.isEmpty()) {
        RunWarnings.give(home, sent, recipe, listener);
      }
      return outcome(plan, StoredCopies.of(home, plan.toSend()), listener);
    } finally {
      listener.endProgress();
    }
  }

  /**
   * The job corrects each window by the earlier ones, so a recipe for whole sessions needs a second
   * pass.
   */
  private static void correctWholeSessions(
      HomeFolder home, Recipe recipe, List<RecordingId> given, ProgressListener listener)
      throws IOException {
    if (recipe.correction() != CorrectionMode.SESSION
        || given.isEmpty()
        || !Lake.existsIn(home.lake())) {
      return;
    }
    Set<List<String>> sessions =
        given.stream()
            .map(id -> List.of(id.subjectKey(), id.session()))
            .collect(Collectors.toSet());
    try (OpenLake tables = OpenLake.change(home, listener)) {
      Lake lake = tables.lake();
      Map<RecordingId, StoredRecording> stored = StoredRecording.ofSubjects(lake, given);
      List<RecordingId> waiting =
          Staleness.of(lake, stored.values()).keySet().stream()
              .filter(id -> sessions.contains(List.of(id.subjectKey(), id.session())))
              .filter(id -> requireNonNull(stored.get(id)).recipe().equals(recipe.id()))
              .toList();
      List<RecordingId> sound = ReprocessRun.withoutDamage(lake, waiting, listener);
      if (!sound.isEmpty()) {
        ReprocessRun.run(home, sound, new ReprocessJob.Options(null, null, false), listener);
      }
    }
  }

  /** The same for the frames of an agent, of some studies, for as long as that sends. */
  public static void live(
      HomeFolder home,
      Recipe recipe,
      Set<String> studies,
      Host.Sender sender,
      ProgressListener listener)
      throws IOException {
    try (JobConnection connection = JobConnection.into(home, recipe, listener)) {
      RunWarnings.onModels(
          home, connection.recipe(), line -> studies.contains(line.study()), listener);
      connection.run(studies, 0, (kafka, check) -> sender.send(kafka));
    }
    // A service does it in its next round, and an agent should not wait for that.
    if (ServiceNotice.find(home).isEmpty()) {
      CurrentOutcomes.keep(home, null, listener);
    }
  }

  private static RunResult outcome(SendPlan plan, StoredCopies stored, ProgressListener listener) {
    int whole = 0;
    long samples = 0;
    long windows = 0;
    long rejects = 0;
    for (Survey survey : plan.toSend()) {
      RecordingId id = survey.recording().id();
      StoredRecording recording = stored.recordings().get(id);
      if (recording != null
          && !Objects.equals(recording.recording().content(), survey.recording().content())) {
        listener.error(SendPlan.conflict(id));
      } else if (recording == null || !stored.isWhole(id)) {
        listener.error(
            "Cannot store all of " + id + ": see the errors above, or the rejects table");
      } else {
        whole++;
        samples += recording.totals().stream().mapToLong(StoredRecording.Totals::samples).sum();
        windows += recording.totals().stream().mapToLong(StoredRecording.Totals::windows).sum();
        rejects += survey.rejects();
      }
    }
    return new RunResult(
        whole,
        plan.unchanged(),
        plan.refused() + plan.toSend().size() - whole,
        samples,
        windows,
        rejects);
  }
}
