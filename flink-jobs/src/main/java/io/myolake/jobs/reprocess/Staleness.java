package io.myolake.jobs.reprocess;

import io.myolake.jobs.recording.KnownRecipes;
import io.myolake.jobs.reprocess.internal.Bases;
import io.myolake.jobs.reprocess.internal.ReplayOrder;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.internal.MethodVersions;
import io.myolake.lakehouse.internal.study.StudyPlan;
import io.myolake.lakehouse.write.Recipes;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.internal.RecordingFacts;
import io.myolake.signal.correction.Correction;
import io.myolake.signal.recipe.CorrectionMode;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Why a recording's derived rows are not those that reprocessing would give. */
public enum Staleness {
  LATE_FRAME("a frame came after later ones"),
  AFTER_LATE_FRAME("correction learned from an earlier recording that lacked a frame"),
  BASIS("it was corrected with another reference, order of recordings or recipe before it"),
  OLDER_METHOD("it, or a recording before it, was corrected by an older version of the method"),
  SESSION("it has not been corrected by all of its session and those before it"),
  OTHER_RECIPE(
      "it, or a recording before it, lacks the rows of one of its study's further recipes");

  private final String reason;

  Staleness(String reason) {
    this.reason = reason;
  }

  /**
   * Those of some recordings that are whole and stale. They must be all that their subjects have.
   */
  public static Map<RecordingId, Staleness> of(Lake lake, Collection<StoredRecording> recordings)
      throws IOException {
    Set<RecordingId> late = new HashSet<>();
    lake.rows(LakeTable.LATE_FRAMES).forEach(row -> late.add(row.id()));
    Map<String, String> recipes = Recipes.all(lake);
    Set<RecordingId> old =
        MethodVersions.before(
            Correction.METHOD_VERSION, lake, recordings.stream().map(StoredRecording::id).toList());
    StudyPlan.All plans = StudyPlan.all(lake);
    Map<RecordingId, Staleness> stale = new LinkedHashMap<>();
    for (List<StoredRecording> series : ReplayOrder.of(recordings, null).values()) {
      Map<String, Bases> bases = new HashMap<>();

      boolean afterLate = false;
      boolean older = false;
      boolean lacking = false;
      for (StoredRecording stored : series) {
        String settings = recipes.get(stored.recipe());
        Recipe recipe = settings == null ? null : KnownRecipes.of(settings);
        older |= old.contains(stored.id()) && isCorrected(stored, recipe);
        if (stored.ended() && late.contains(stored.id())) {
          stale.put(stored.id(), LATE_FRAME);
          afterLate = true;
        } else if (recipe != null && isCorrected(stored, recipe)) {
          boolean whole = recipe.correction() == CorrectionMode.SESSION;
          String basis =
              bases
                  .computeIfAbsent(recipe.id(), id -> Bases.of(series, recipe))
                  .byRecording()
                  .get(stored.id());
          if (afterLate) {
            stale.put(stored.id(), AFTER_LATE_FRAME);
          } else if (!stored.basis().equals(basis)) {
            stale.put(stored.id(), whole ? SESSION : BASIS);
          } else if (older) {
            stale.put(stored.id(), OLDER_METHOD);
          }
        }
        lacking |=
            !RecordingFacts.otherRecipes(stored.recording())
                .containsAll(plans.otherRecipes(stored.id().study(), stored.recipe()));
        if (lacking && stored.ended()) {
          stale.putIfAbsent(stored.id(), OTHER_RECIPE);
        }
      }
    }
    return stale;
  }

  private static boolean isCorrected(StoredRecording stored, @Nullable Recipe recipe) {
    return recipe != null
        && recipe.correction() != CorrectionMode.NONE
        && stored.totals().stream().anyMatch(totals -> totals.windows() > 0);
  }

  @Override
  public String toString() {
    return reason;
  }
}
