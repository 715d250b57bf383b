package io.myolake.jobs;

import static java.util.Objects.requireNonNull;

import io.myolake.jobs.recording.Handover;
import io.myolake.jobs.recording.KnownRecipes;
import io.myolake.jobs.recording.Series;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.write.Recipes;
import io.myolake.schemas.RecordingId;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Looks up in the lake how a recording is to begin. */
final class Beginnings implements SubjectState.Beginning {
  private final Lake lake;
  private final Recipe recipe;
  private final boolean again;

  private final Map<RecordingId, StoredRecording> recordings = new HashMap<>();

  /** With {@code again}, the recordings may have their rows already. */
  Beginnings(Lake lake, Recipe recipe, boolean again) {
    this.lake = lake;
    this.recipe = recipe;
    this.again = again;
  }

  @Override
  public @Nullable StoredRecording stored(RecordingId id) throws IOException {
    if (again && !recordings.containsKey(id)) {
      recordings.putAll(StoredRecording.ofSubjects(lake, List.of(id)));
    }
    return recordings.get(id);
  }

  @Override
  public Recipe recipe(@Nullable StoredRecording stored) throws IOException {
    return stored == null || stored.recipe().equals(recipe.id())
        ? recipe
        : KnownRecipes.of(requireNonNull(Recipes.all(lake).get(stored.recipe())));
  }

  @Override
  public Optional<Handover> handover(Series series) throws IOException {
    return Handover.of(lake, series);
  }
}
