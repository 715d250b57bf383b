package io.myolake.jobs;

import static java.util.Objects.requireNonNull;

import io.myolake.engine.internal.RecordingStart;
import io.myolake.jobs.recording.Handover;
import io.myolake.jobs.recording.KnownRecipes;
import io.myolake.jobs.recording.Series;
import io.myolake.jobs.reprocess.internal.Bases;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.internal.study.MendedNames;
import io.myolake.lakehouse.internal.study.StudyPlan;
import io.myolake.lakehouse.write.Recipes;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.internal.RecordingFacts;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** Looks up in the lake how a recording is to begin. */
final class StartLookup implements RecordingStart.Lookup {
  private final Lake lake;
  private final Recipe recipe;
  private final boolean again;
  private final Map<RecordingId, StoredRecording> recordings = new HashMap<>();

  private StudyPlan.All plans = StudyPlan.All.NONE;
  private MendedNames mended = MendedNames.NONE;

  /**
   * With {@code again}, the recordings may have their rows already, and then keep their recipes.
   */
  StartLookup(Lake lake, Recipe recipe, boolean again) {
    this.lake = lake;
    this.recipe = recipe;
    this.again = again;
  }

  /** For recordings that are new. */
  StartLookup knowing(StudyPlan.All studies, MendedNames names) {
    plans = studies;
    mended = names;
    return this;
  }

  @Override
  public RecordingStart of(Recording recording) throws IOException {
    RecordingId id = recording.id();
    Predicate<RecordingId> own = other -> other.subjectKey().equals(id.subjectKey());
    boolean amended = mended.names().keySet().stream().anyMatch(own);
    if ((again || amended) && !recordings.containsKey(id)) {
      recordings.putAll(StoredRecording.ofSubjects(lake, List.of(id)));
    }
    StoredRecording stored = again ? recordings.get(id) : null;
    Recipe main = stored == null ? recipe : recipe(stored.recipe());
    List<Recipe> others = new ArrayList<>();
    for (String other :
        stored == null
            ? plans.otherRecipes(id.study(), main.id())
            : RecordingFacts.otherRecipes(stored.recording())) {
      others.add(recipe(other));
    }
    boolean underWay =
        stored == null && mended.held().stream().map(MendedNames.Row::id).anyMatch(own);
    return new RecordingStart(
        main,
        stored == null ? null : new RecordingStart.Earlier(stored.arrival(), stored.basis()),
        // What correction knows is about to be outdated, so the recording is stale from its start.
        underWay
            ? new RecordingStart.Learned(Bases.MENDED, Bases.MENDED, Map.of())
            : Handover.of(lake, Series.of(recording))
                .map(each -> new RecordingStart.Learned(each.id(), each.basis(), each.histories()))
                .orElse(null),
        others,
        amended
            ? recordings.values().stream().mapToLong(each -> each.arrival() + 1).max().orElse(0)
            : 0);
  }

  private Recipe recipe(String id) throws IOException {
    return id.equals(recipe.id())
        ? recipe
        : KnownRecipes.of(requireNonNull(Recipes.all(lake).get(id)));
  }
}
