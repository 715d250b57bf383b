package io.myolake.jobs.recording;

import io.myolake.engine.internal.RecordingSteps;
import io.myolake.schemas.Recording;
import io.myolake.schemas.StreamInfo;
import io.myolake.signal.recipe.Recipe;
import java.util.Optional;

/**
 * Says whether a recording's streams can give strides and tracks.
 *
 * @deprecated processing has moved to the module engine. Store recordings with {@code
 *     io.myolake.runtime.StudyHome}
 */
@Deprecated
public final class Movement {
  private final RecordingSteps steps;

  private Movement(RecordingSteps steps) {
    this.steps = steps;
  }

  /** For a recording that has no streams yet. */
  public static Movement of(Recording recording, Recipe recipe) {
    return new Movement(new RecordingSteps(recording, recipe));
  }

  /** Adds a stream, and says what keeps it from giving its strides or its track. */
  public Optional<String> add(StreamInfo stream) {
    return steps.add(stream).stream().findFirst();
  }
}
