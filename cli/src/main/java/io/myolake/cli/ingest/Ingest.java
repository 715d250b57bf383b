package io.myolake.cli.ingest;

import io.myolake.agent.command.Host;
import io.myolake.agent.source.Survey;
import io.myolake.cli.output.Console;
import io.myolake.jobs.reprocess.internal.LostRows;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.internal.damage.PinnedRepair;
import io.myolake.schemas.RecordingId;
import io.myolake.signal.recipe.Recipe;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** Stores recordings in a home, each exactly once. */
public final class Ingest {
  private Ingest() {}

  /**
   * What a run has done. Samples and windows are read back from the tables.
   *
   * @param stored recordings that are now whole and were not before
   * @param unchanged recordings that were there already
   * @param failed recordings that were refused or did not arrive whole
   * @param samples of one channel of each stream
   */
  public record Outcome(
      int stored, int unchanged, int failed, long samples, long windows, long rejects) {}

  /**
   * Sends to the home's service if that runs, else waits for its turn on the home. Returns when all
   * is committed.
   */
  public static Outcome run(Home home, Recipe wanted, List<Survey> surveys, Console console)
      throws IOException {
    try (Passage passage = Passage.into(home, wanted, console)) {
      Recipe recipe = passage.recipe();
      StoredCopies stored = StoredCopies.of(home, surveys);
      Plan plan = new Plan(References.namedFirst(surveys), stored, home, recipe, console);
      References.check(
          stored.recordings().values().stream().map(StoredRecording::recording).toList(),
          surveys,
          plan.toSend(),
          console);
      if (!plan.toSend().isEmpty() || passage.hasLeftovers()) {
        passage.run(plan.toSend());
      }
      List<RecordingId> sent =
          plan.toSend().stream().map(survey -> survey.recording().id()).toList();
      List<RecordingId> restored = sent.stream().filter(stored.lacking()::contains).toList();
      if (!restored.isEmpty()) {
        console.progress("Deriving", 0, 1);
        try (Tables tables = Tables.change(home, console)) {
          new LostRows(tables.lake()).deriveRestored(restored);
          PinnedRepair.run(tables.lake(), console::say);
        }
      }
      if (!sent.isEmpty()) {
        Advice.give(home, sent, recipe, console);
      }
      return outcome(plan, StoredCopies.of(home, plan.toSend()), console);
    } finally {
      console.endProgress();
    }
  }

  static Closeable lock(Home home, Console console) throws IOException {
    return home.lock(
        () -> console.say("Another run is using " + home.folder() + ". Waiting for it to end..."));
  }

  /** The same for the frames of an agent, of some studies, for as long as that sends. */
  public static void live(
      Home home, Recipe recipe, Set<String> studies, Host.Sender sender, Console console)
      throws IOException {
    try (Passage passage = Passage.into(home, recipe, console)) {
      Advice.onModels(home, passage.recipe(), line -> studies.contains(line.study()), console);
      passage.run(studies, 0, (kafka, check) -> sender.send(kafka));
    }
  }

  private static Outcome outcome(Plan plan, StoredCopies stored, Console console) {
    int whole = 0;
    long samples = 0;
    long windows = 0;
    long rejects = 0;
    for (Survey survey : plan.toSend()) {
      RecordingId id = survey.recording().id();
      StoredRecording recording = stored.recordings().get(id);
      if (recording != null
          && !Objects.equals(recording.recording().content(), survey.recording().content())) {
        console.error(Plan.conflict(id));
      } else if (recording == null || !stored.isWhole(id)) {
        console.error("Cannot store all of " + id + ": see the errors above, or the rejects table");
      } else {
        whole++;
        samples += recording.totals().stream().mapToLong(StoredRecording.Totals::samples).sum();
        windows += recording.totals().stream().mapToLong(StoredRecording.Totals::windows).sum();
        rejects += survey.rejects();
      }
    }
    return new Outcome(
        whole,
        plan.unchanged(),
        plan.refused() + plan.toSend().size() - whole,
        samples,
        windows,
        rejects);
  }
}
