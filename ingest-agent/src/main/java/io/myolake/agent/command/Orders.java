package io.myolake.agent.command;

/** Whatever takes the lines by which a running agent is steered. */
interface Orders {
  /** Carries a line out, and gives the answer, which starts with "error: " if the line is wrong. */
  String obey(String line);

  /** Whether a key is an order by itself. */
  default boolean isKey(int key) {
    return false;
  }
}
