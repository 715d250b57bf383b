package io.myolake.runtime.internal.pipeline;

import io.myolake.infra.RemoteFlink;
import io.myolake.runtime.ProgressListener;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.runtime.internal.home.LockFile;
import io.myolake.settings.Property;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Optional;

/**
 * A time in which no job runs on a home but the caller's own. A service pauses, and agents keep
 * their frames.
 */
public final class JobPause {
  private JobPause() {}

  /**
   * Lasts until the result is closed.
   *
   * @param command the one that needs it
   */
  public static Closeable of(HomeFolder home, String command, ProgressListener listener)
      throws IOException {
    refuseOthersJob(home, command);
    Closeable pause = LockFile.take(home.pauseLock(), () -> {});
    try {
      Closeable lock = home.lock(listener);
      return () -> {
        try (pause) {
          lock.close();
        }
      };
    } catch (IOException | RuntimeException e) {
      pause.close();
      throw e;
    }
  }

  /**
   * Runs the job until it has stored what the broker has. It is false if there is no job of ours to
   * run.
   */
  public static boolean storeBacklog(HomeFolder home, ProgressListener listener)
      throws IOException {
    boolean runs =
        home.settings().is(Property.FLINK_SUBMIT)
            && (!home.hasOwnBroker()
                || Files.exists(home.kafka())
                || home.state().hasState()
                || home.state().wasInterrupted());
    if (runs) {
      new Pipeline(home, home.lastRecipe(), listener).run(List.of(), 0, (kafka, check) -> {});
    }
    return runs;
  }

  /** A job learns of changes to the lake as it starts, and would go on from what it knows. */
  private static void refuseOthersJob(HomeFolder home, String command) throws IOException {
    if (home.settings().is(Property.FLINK_SUBMIT)) {
      return;
    }
    Optional<String> job;
    try (RemoteFlink flink = Deployment.outsideFlink(home)) {
      job = flink.othersJob();
    } catch (IOException e) {
      // The operator takes a suspended job's cluster away, but a broken network looks the same.
      if (!home.settings().is(Property.FLINK_SUSPENDED)) {
        throw new IOException(
            "Cannot "
                + command
                + ", since the job may still be running. "
                + e.getMessage()
                + ". If you have suspended the job and its cluster is gone, say so with MYOLAKE_FLINK_SUSPENDED=true",
            e);
      }
      job = Optional.empty();
    }
    if (job.isPresent()) {
      throw new IOException(
          "Cannot %1$s while the job is %2$s: suspend it with a savepoint, %1$s, and resume it"
              .formatted(command, job.get()));
    }
  }
}
