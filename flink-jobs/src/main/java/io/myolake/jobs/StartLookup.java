package io.myolake.jobs;

import static java.util.Objects.requireNonNull;

import io.myolake.engine.internal.RecordingStart;
import io.myolake.jobs.recording.Handover;
import io.myolake.jobs.recording.KnownRecipes;
import io.myolake.jobs.recording.Series;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.write.Recipes;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Looks up in the lake how a recording is to begin. */
final class StartLookup implements RecordingStart.Lookup {
  private final Lake lake;
  private final Recipe recipe;
  private final boolean again;
  private final Map<RecordingId, StoredRecording> recordings = new HashMap<>();

  /**
   * With {@code again}, the recordings may have their rows already, and then keep their recipes.
   */
  StartLookup(Lake lake, Recipe recipe, boolean again) {
    this.lake = lake;
    this.recipe = recipe;
    this.again = again;
  }

  @Override
  public RecordingStart of(Recording recording) throws IOException {
    if (again && !recordings.containsKey(recording.id())) {
      recordings.putAll(StoredRecording.ofSubjects(lake, List.of(recording.id())));
    }
    StoredRecording stored = recordings.get(recording.id());
    return new RecordingStart(
        stored == null || stored.recipe().equals(recipe.id())
            ? recipe
            : KnownRecipes.of(requireNonNull(Recipes.all(lake).get(stored.recipe()))),
        stored == null ? null : new RecordingStart.Earlier(stored.arrival(), stored.basis()),
        Handover.of(lake, Series.of(recording))
            .map(own -> new RecordingStart.Learned(own.id(), own.basis(), own.histories()))
            .orElse(null));
  }
}
