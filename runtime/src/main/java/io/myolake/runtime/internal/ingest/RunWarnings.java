package io.myolake.runtime.internal.ingest;

import io.myolake.jobs.reprocess.Staleness;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.study.StudyPlan;
import io.myolake.runtime.ProgressListener;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.schemas.RecordingId;
import io.myolake.signal.recipe.Recipe;
import io.myolake.training.Registry;
import io.myolake.training.Version;
import java.io.IOException;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Warns of what a run leaves otherwise than a user may think. */
public final class RunWarnings {
  private RunWarnings() {}

  /** Looks at the subjects of some recordings, which were given with a recipe. */
  static void give(
      HomeFolder home, Collection<RecordingId> ids, Recipe recipe, ProgressListener listener)
      throws IOException {
    try (Lake lake = Lake.open(home.lake())) {
      Set<Subject> subjects = ids.stream().map(Subject::of).collect(Collectors.toSet());
      Map<RecordingId, Staleness> stale =
          Staleness.of(lake, StoredRecording.ofSubjects(lake, ids).values());
      stale.keySet().removeIf(id -> !subjects.contains(Subject.of(id)));
      stale.entrySet().stream()
          .findFirst()
          .ifPresent(
              first ->
                  listener.warn(
                      "The features of "
                          + stale.size()
                          + " recordings are stale, such as "
                          + first.getKey()
                          + ": "
                          + first.getValue()
                          + ". reprocess --stale updates them"));
      if (!ids.isEmpty()) {
        NoiseWarnings.give(lake, recipe, Set.copyOf(ids), listener::warn);
      }
      onModels(home, recipe, line -> subjects.stream().anyMatch(line::serves), listener);
    }
  }

  /** Names those of some promoted models that need another recipe. */
  public static void onModels(
      HomeFolder home, Recipe recipe, Predicate<Version.Line> concerned, ProgressListener listener)
      throws IOException {
    if (!Lake.existsIn(home.lake())) {
      return;
    }
    try (Lake lake = Lake.create(home.lake())) {
      Registry registry = new Registry(lake);
      StudyPlan.All plans = StudyPlan.all(lake);
      registry.versions().stream()
          .filter(version -> registry.isPromoted(version) && !version.recipe().equals(recipe.id()))
          .filter(version -> concerned.test(version.line()))
          .filter(
              version ->
                  !plans
                      .otherRecipes(version.line().study(), recipe.id())
                      .contains(version.recipe()))
          .map(
              version ->
                  "The model \""
                      + version.line().name()
                      + "\" makes no predictions under this recipe: it needs --recipe "
                      + version.recipe())
          .distinct()
          .forEach(listener::warn);
    }
  }
}
