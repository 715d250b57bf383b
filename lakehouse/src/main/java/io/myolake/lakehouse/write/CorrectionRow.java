package io.myolake.lakehouse.write;

import io.myolake.schemas.RecordingId;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One row of the corrections table, whose columns' comments give the meanings. NaN is stored as
 * null.
 *
 * @param endSample null for the end of the recording
 * @param transform null if the features are left as they are
 * @deprecated as {@link Rows} is
 */
@Deprecated
public record CorrectionRow(
    RecordingId recording,
    String stream,
    String recipe,
    String id,
    @Nullable String reference,
    long firstSample,
    @Nullable Long endSample,
    Instant start,
    String method,
    @Nullable String reason,
    @Nullable String position,
    @Nullable ArmPose pose,
    Evidence evidence,
    @Nullable Transform transform) {

  /** What the correction rests on. */
  public record Evidence(
      double seconds,
      double labelledSeconds,
      int gestures,
      int slips,
      boolean carriedOver,
      double margin,
      double coverage,
      double distanceBefore,
      double distanceAfter) {}

  /** Its parameters. The maps are from the name of a feature. */
  public record Transform(
      double rotation,
      boolean mirrored,
      List<Float> gains,
      List<String> logarithms,
      Map<String, float[]> smoothing,
      Map<String, float[]> offsets,
      Map<String, float[]> weights,
      Map<String, float[]> loadings) {}
}
