package io.myolake.runtime;

import java.io.IOException;
import java.util.List;

/** Takes the live topic's windows. */
public interface LiveReader {
  /** Comes once, when no later window can be missed. */
  default void ready() throws IOException {}

  /**
   * Takes those that have just come, each as one JSON object. It comes twice a second even if there
   * are none.
   */
  void accept(List<String> windows) throws IOException;
}
