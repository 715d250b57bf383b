package io.myolake.runtime.internal.upkeep;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.internal.JobAnswers;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.runtime.internal.home.ServiceNotice;
import io.myolake.settings.Property;
import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.concurrent.locks.LockSupport;

/** Waits until a job that runs anyway has taken a withdrawal or a mending on. */
public final class JobAnswer {
  private static final Duration PAUSE = Duration.ofMillis(200);

  /** The job needs two checkpoints to answer, and gets this much longer. */
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private JobAnswer() {}

  /**
   * The answers are those of {@link JobAnswers}. It fails if they do not come, or if the home's
   * service stops.
   */
  public static void await(HomeFolder home, Lake lake, Collection<String> answers)
      throws IOException {
    long deadline =
        System.nanoTime()
            + PATIENCE
                .plus(home.settings().length(Property.FLINK_CHECKPOINT_EVERY).multipliedBy(2))
                .toNanos();
    while (!answers.stream().allMatch(JobAnswers.of(lake))) {
      if (home.settings().is(Property.FLINK_SUBMIT) && ServiceNotice.find(home).isEmpty()) {
        throw new IOException("Cannot wait for the live job: up has stopped");
      }
      if (System.nanoTime() - deadline > 0) {
        throw new IOException("Cannot wait for the live job: it does not answer. See status");
      }
      LockSupport.parkNanos(PAUSE.toNanos());
    }
  }
}
