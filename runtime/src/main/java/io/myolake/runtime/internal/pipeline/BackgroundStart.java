package io.myolake.runtime.internal.pipeline;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/** A service that starts on a thread of its own, and is closed once it has started. */
final class BackgroundStart<T extends Closeable> implements Closeable {
  private final FutureTask<T> task;

  BackgroundStart(Callable<T> start) {
    task = new FutureTask<>(start);
    new Thread(task, "myolake-start").start();
  }

  T await() throws IOException {
    try {
      return task.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("Cannot start: interrupted", e);
    } catch (ExecutionException e) {
      Throwable cause = requireNonNull(e.getCause());
      throw new IOException(
          cause instanceof IOException ? cause.getMessage() : "Cannot start: " + cause, cause);
    }
  }

  @Override
  public void close() throws IOException {
    await().close();
  }
}
