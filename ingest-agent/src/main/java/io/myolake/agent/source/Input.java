package io.myolake.agent.source;

import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;

/** A finished recording that gives the same samples each time it is opened. */
public interface Input {
  /** Opens it at its start. Doubts that do not stop the reading go to {@code warnings}. */
  Source open(Consumer<String> warnings) throws IOException;

  /**
   * The gestures that its contractions are to be labelled with, in order; none if it has no cues.
   */
  default List<String> cues() {
    return List.of();
  }
}
