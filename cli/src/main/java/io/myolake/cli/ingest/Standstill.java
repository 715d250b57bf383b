package io.myolake.cli.ingest;

import io.myolake.cli.output.Console;
import io.myolake.infra.RemoteFlink;
import io.myolake.settings.Property;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;

/**
 * A time in which no job runs on a home but the caller's own. A service pauses, and agents keep
 * their frames.
 */
final class Standstill {
  private Standstill() {}

  /**
   * Lasts until the result is closed.
   *
   * @param command the one that needs it
   */
  static Closeable of(Home home, String command, Console console) throws IOException {
    refuseOthersJob(home, command);
    Closeable pause = Turn.take(home.pauseLock(), () -> {});
    try {
      Closeable lock = Ingest.lock(home, console);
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
  static boolean storeBacklog(Home home, Console console) throws IOException {
    boolean runs =
        home.settings().is(Property.FLINK_SUBMIT)
            && (!home.hasOwnBroker()
                || Files.exists(home.kafka())
                || home.state().hasState()
                || home.state().wasInterrupted());
    if (runs) {
      new Pipeline(home, home.lastRecipe(), console).run(List.of(), 0, (kafka, check) -> {});
    }
    return runs;
  }

  private static void refuseOthersJob(Home home, String command) throws IOException {
    if (!home.settings().is(Property.FLINK_SUBMIT)) {
      try (RemoteFlink flink = Parts.outsideFlink(home)) {
        if (flink.othersJob().isPresent()) {
          throw new IOException("Cannot " + command + " while the job runs");
        }
      }
    }
  }
}
