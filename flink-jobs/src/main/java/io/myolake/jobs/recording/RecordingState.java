package io.myolake.jobs.recording;

import io.myolake.engine.internal.RecordingEngine;
import io.myolake.schemas.Frame;
import io.myolake.signal.recipe.Recipe;
import java.util.Optional;

/**
 * What the job knows of one recording.
 *
 * @deprecated processing has moved to the module engine. Store recordings with {@code
 *     io.myolake.runtime.StudyHome}
 */
@Deprecated
public final class RecordingState {
  final RecordingEngine engine;

  RecordingState(RecordingEngine engine) {
    this.engine = engine;
  }

  /** Starts a recording from the first of its frames to arrive, which must then be accepted. */
  public static RecordingState begin(Frame frame, Recipe recipe) {
    return new RecordingState(RecordingEngine.begin(frame, recipe));
  }

  /** Whether it has taken a frame of this number. */
  public boolean has(Frame frame) {
    return engine.has(frame);
  }

  /** Whether it still processes frames. */
  public boolean isOpen() {
    return engine.isOpen();
  }

  /** Takes and processes a frame, or drops it as a duplicate, or gives the reason to refuse it. */
  public Optional<String> accept(Frame frame, Output output) {
    return engine.accept(frame, output.forEngine());
  }

  /** Frees all but what tells a duplicate. */
  public void giveUp() {
    engine.giveUp();
  }

  /** Whether frames wait for a missing one. */
  public boolean isWaiting() {
    return engine.isWaiting();
  }

  /** Takes the missing frames for gaps. */
  public void stopWaiting(Output output) {
    engine.stopWaiting(output.forEngine());
  }
}
