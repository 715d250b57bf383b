package io.myolake.engine.internal;

import io.myolake.schemas.Recording;
import io.myolake.signal.correction.History;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How a recording is to begin.
 *
 * @param earlier null unless an earlier run of the job has begun it
 * @param learned what reprocessing has last learned of its series, if anything
 * @param others its study's further recipes
 * @param leastArrival the first place that mending has left free among its subject's recordings
 */
public record RecordingStart(
    Recipe recipe,
    @Nullable Earlier earlier,
    @Nullable Learned learned,
    List<Recipe> others,
    long leastArrival) {
  public RecordingStart(Recipe recipe, @Nullable Earlier earlier, @Nullable Learned learned) {
    this(recipe, earlier, learned, List.of(), 0);
  }

  /** What its row of recordings says. */
  public record Earlier(long arrival, String basis) {}

  /**
   * A handover, with the id that tells it from earlier ones, and the basis of the series' next
   * recording.
   */
  public record Learned(String id, String basis, Map<String, History> histories) {
    /**
     * Begins the id of one that mending has made. That has all that there is to know of its series.
     */
    public static final String WHOLE = "mended-";
  }

  /** Is asked once for each recording. */
  public interface Lookup {
    RecordingStart of(Recording recording) throws IOException;
  }
}
