package io.myolake.engine.internal;

import io.myolake.engine.internal.table.DerivedTables;
import io.myolake.schemas.Modality;
import io.myolake.schemas.StreamInfo;
import io.myolake.signal.recipe.Recipe;
import org.jspecify.annotations.Nullable;

/**
 * What a recipe makes of a stream, known before its first sample.
 *
 * @param windowSamples 0 if it gets no windows
 * @param detectsContractions whether it has a part in finding them
 * @param impossible why the recipe cannot be applied to it; null if it can
 */
public record StreamPlan(
    int windowSamples, int stepSamples, boolean detectsContractions, @Nullable String impossible) {
  public static StreamPlan of(StreamInfo stream, Recipe recipe) {
    return new StreamEngine(stream, recipe).plan();
  }

  /** Whether a modality has tables of its own in place of features. */
  public static boolean hasOwnTables(Modality modality) {
    return DerivedTables.STEPS.stream().anyMatch(step -> step.modalities().contains(modality));
  }
}
