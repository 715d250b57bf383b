package io.myolake.runtime.internal.pipeline;

import io.myolake.infra.Backlog;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.internal.upkeep.UpkeepRounds;
import io.myolake.lakehouse.write.Swap;
import io.myolake.runtime.ProgressListener;
import io.myolake.runtime.internal.home.CurrentOutcomes;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.runtime.internal.home.LockFile;
import io.myolake.runtime.internal.upkeep.HomeBackup;
import io.myolake.runtime.internal.upkeep.Retention;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/**
 * What a pipeline that runs for long does now and then: it frees the log of its own broker, and
 * keeps the tables up.
 */
final class UpkeepTimer implements Closeable {
  private static final Duration TRIM_EVERY = Duration.ofSeconds(30);
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  /** Outcomes take at most one part in so many of the time, so with many bands they skip rounds. */
  private static final int OUTCOMES_SPACING = 30;

  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(UpkeepTimer::thread);
  private final UpkeepRounds rounds = new UpkeepRounds();
  private long outcomesDue = System.nanoTime();
  private final ProgressListener listener;

  private interface Chore {
    void run() throws IOException;
  }

  /** Snapshots stay for one period, for readers of other engines. */
  UpkeepTimer(HomeFolder home, Backlog backlog, Duration period, ProgressListener listener) {
    this.listener = listener;
    if (home.hasOwnBroker()) {
      every(TRIM_EVERY, backlog::trim);
    }
    every(
        period,
        () -> {
          try (Closeable turn = LockFile.tryTake(home.tablesLock())) {
            if (turn != null) {
              try (Lake lake = Lake.open(home.lake())) {
                keepOutcomes(home, lake);
                rounds.next(lake, period, PATIENCE);
                Swap.finish(lake);
                HomeBackup.ifDue(home, lake, listener);
              }
            }
          }
        });
  }

  private void keepOutcomes(HomeFolder home, Lake lake) throws IOException {
    long began = System.nanoTime();
    if (began - outcomesDue >= 0) {
      CurrentOutcomes.keep(lake, listener);
      Retention.apply(home, lake, listener);
      outcomesDue = began + OUTCOMES_SPACING * (System.nanoTime() - began);
    }
  }

  @SuppressWarnings("ThreadPriorityCheck") // Nothing but speed depends on it.
  private static Thread thread(Runnable work) {
    Thread thread = new Thread(work, "myolake-upkeep");
    thread.setPriority(Thread.MIN_PRIORITY);
    return thread;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Failures are reported here.
  private void every(Duration period, Chore chore) {
    timer.scheduleWithFixedDelay(
        () -> {
          try {
            chore.run();
          } catch (IOException | RuntimeException e) {
            listener.warn("Maintenance has failed, and will be tried again: " + e.getMessage());
          }
        },
        period.toMillis(),
        period.toMillis(),
        TimeUnit.MILLISECONDS);
  }

  /** Lets a chore that is under way end. */
  @Override
  public void close() throws IOException {
    timer.shutdown();
    try {
      timer.awaitTermination(1, TimeUnit.DAYS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("Cannot wait for maintenance: interrupted");
    }
  }
}
