package io.myolake.engine.internal;

import io.myolake.schemas.internal.InputName;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A promoted model, as the engine needs it.
 *
 * @param recipe the id of the one whose windows it reads
 * @param corrected whether it reads corrected features
 * @param votes a prediction is the majority of so many windows
 * @param leastConfidence below this, a window is rejected
 * @param targets empty for a classifier
 * @param inputs how many values each has
 * @param fits whether some features, by name, are those that it was trained on
 * @param answers empty if a value is missing
 * @param shadow whether its answers go into the table alone
 */
public record WindowModel(
    String id,
    String name,
    String recipe,
    String stream,
    boolean corrected,
    int votes,
    double leastConfidence,
    List<String> targets,
    Map<InputName, Integer> inputs,
    Predicate<Map<String, float[]>> fits,
    Function<Map<String, float[]>, Optional<Guess>> answers,
    boolean shadow) {
  /** The same, for the table alone. */
  public WindowModel asShadow() {
    return new WindowModel(
        id,
        name,
        recipe,
        stream,
        corrected,
        votes,
        leastConfidence,
        targets,
        inputs,
        fits,
        answers,
        true);
  }

  /** What it makes of one window: a class, or a value for each target. */
  @SuppressWarnings("ArrayRecordComponent") // Guesses are never compared.
  public record Guess(@Nullable String label, double[] values, double confidence) {}
}
