package io.myolake.cli.output;

import io.myolake.agent.live.Messages;
import io.myolake.runtime.ProgressListener;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Standard error: warnings, errors, and a progress bar where it is a terminal. */
public final class Console implements ProgressListener, AutoCloseable {
  private static final int BAR = 24;
  private static final long REDRAW_MILLIS = 200;
  private static final String CLEAR_LINE = "\r\u001b[K";

  private final PrintWriter err;
  private final @Nullable ScheduledExecutorService ticker;
  private final long began = System.nanoTime();
  private @Nullable String stage;
  private double share;

  private Console(PrintWriter err, @Nullable ScheduledExecutorService ticker) {
    this.err = err;
    this.ticker = ticker;
  }

  /** A console that shows no progress, for a file or a pipe. */
  public static Console plain(PrintWriter err) {
    return new Console(err, null);
  }

  /** A console with a progress bar. */
  @SuppressWarnings("FutureReturnValueIgnored") // Drawing ends with close.
  public static Console terminal(PrintWriter err) {
    ScheduledExecutorService ticker = Executors.newSingleThreadScheduledExecutor();
    Console console = new Console(err, ticker);
    ticker.scheduleWithFixedDelay(
        console::draw, REDRAW_MILLIS, REDRAW_MILLIS, TimeUnit.MILLISECONDS);
    return console;
  }

  /** A console on the same stream that shows no progress. */
  public Console withoutProgress() {
    return plain(err);
  }

  @Override
  public synchronized void say(String message) {
    err.print(ticker != null && stage != null ? CLEAR_LINE : "");
    err.println(Messages.printable(message));
    err.flush();
  }

  @Override
  public synchronized void progress(String name, long done, long total) {
    stage = name;
    share = total <= 0 ? 0 : Math.min(1, Math.max(0, (double) done / (double) total));
  }

  @Override
  public synchronized void endProgress() {
    err.print(ticker != null && stage != null ? CLEAR_LINE : "");
    err.flush();
    stage = null;
  }

  private synchronized void draw() {
    if (stage != null) {
      int filled = (int) (BAR * share);
      long seconds = Duration.ofNanos(System.nanoTime() - began).toSeconds();
      err.printf(
          "%s%-10s [%s%s] %3d %%  %d:%02d",
          CLEAR_LINE,
          stage,
          "#".repeat(filled),
          "-".repeat(BAR - filled),
          (int) (100 * share),
          seconds / 60,
          seconds % 60);
      err.flush();
    }
  }

  @Override
  public void close() {
    endProgress();
    if (ticker != null) {
      ticker.shutdown();
    }
  }
}
