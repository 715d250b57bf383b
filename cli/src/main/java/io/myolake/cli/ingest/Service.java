package io.myolake.cli.ingest;

import io.myolake.cli.output.Console;
import io.myolake.infra.RunningJob;
import io.myolake.signal.recipe.Recipe;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** The pipeline for as long as it is wanted, with a broker that agents can reach. */
public final class Service {
  private static final Duration PAUSE = Duration.ofMillis(500);

  private final Home home;
  private final Recipe recipe;
  private final Console console;
  private final EmbeddedPipeline pipeline;
  private final CountDownLatch stopped = new CountDownLatch(1);

  /** The broker listens on this port of 127.0.0.1, and the tables are kept up at this period. */
  public Service(Home home, Recipe recipe, int port, Duration upkeep, Console console) {
    this.home = home;
    this.recipe = recipe;
    this.console = console;
    pipeline = new EmbeddedPipeline(home, recipe, port, upkeep, console);
  }

  /**
   * Returns after {@link #stop}. It steps aside meanwhile for a withdrawal, which needs the broker
   * to itself.
   */
  public void run() throws IOException {
    while (stopped.getCount() > 0) {
      Closeable lock = Ingest.lock(home, console);
      try (lock) {
        Ingest.checkWhole(home);
        Advice.onModels(home, recipe, line -> true, console);
        pipeline.serve(this::serve);
      }
      if (stopped.getCount() > 0) {
        console.say("Paused for a withdrawal. Agents keep their frames until it is done");
      }
      boolean waits = true;
      while (waits) {
        waits = isWanted() && goesOn();
      }
    }
  }

  private void serve(Map<String, String> kafka, RunningJob job) throws IOException {
    console.say(
        "Up: agents send to --kafka " + kafka.get("bootstrap.servers") + ". Ctrl-C stops it");
    while (!isWanted() && goesOn()) {
      job.check();
    }
  }

  private boolean isWanted() throws IOException {
    try (Closeable turn = Turn.tryTake(home.pauseLock())) {
      return turn == null;
    }
  }

  /** Waits a moment. */
  private boolean goesOn() throws InterruptedIOException {
    try {
      return !stopped.await(PAUSE.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("Cannot go on: interrupted");
    }
  }

  /** Any thread may call it. */
  public void stop() {
    stopped.countDown();
  }
}
