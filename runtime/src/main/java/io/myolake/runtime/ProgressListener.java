package io.myolake.runtime;

import io.myolake.agent.live.Messages;

/**
 * Hears warnings, errors that stop only a part, and how far long work has come. Any thread may call
 * it.
 */
public interface ProgressListener extends Messages {
  /** So much of a stage is done. */
  default void progress(String stage, long done, long total) {}

  /** No stage is under way. */
  default void endProgress() {}
}
