package io.myolake.schemas.internal.live;

import io.myolake.schemas.RecordingId;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A window as the live topic has it.
 *
 * @param features from each feature's name to its values, with NaN for null
 * @param corrected the same names in the same order, or none
 */
public record LiveWindow(
    RecordingId id,
    String stream,
    String recipe,
    long firstSample,
    Instant start,
    Instant end,
    @Nullable String label,
    @Nullable String position,
    List<String> flags,
    Map<String, List<Integer>> channelFlags,
    Map<String, float[]> features,
    Map<String, float[]> corrected,
    List<Prediction> predictions) {

  /** A model's answer, as in the table of predictions. */
  public record Prediction(
      String name,
      String model,
      @Nullable String voted,
      @Nullable String raw,
      Map<String, Float> values,
      float confidence,
      boolean rejected) {}
}
