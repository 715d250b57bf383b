package io.myolake.runtime;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A home's pipeline, for agents to send to. Only Myolake implements it. */
public interface StudyService {
  /**
   * Returns after {@link #stop}, with a savepoint.
   *
   * @param from a savepoint, or "lake" to make the job's state anew; null for the latest state
   */
  void run(@Nullable String from) throws IOException;

  /** Any thread may call it. */
  void stop();
}
