package io.myolake.infra.internal;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.common.errors.ClusterAuthorizationException;

/** Waits for the answers of Kafka and Flink. */
public final class Futures {
  private Futures() {}

  /** The result, or an error that says what could not be done and its first cause. */
  public static <T> T await(Future<T> future, String what) throws IOException {
    try {
      return future.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("Cannot " + what + ": interrupted", e);
    } catch (ExecutionException e) {
      throw failure(what, e);
    }
  }

  /** An error that says what could not be done, and its first cause. */
  public static IOException failure(String what, Throwable error) {
    Throwable cause = error;
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    if (cause instanceof ClusterAuthorizationException) {
      // Its own message is the broker's whole request.
      return new IOException(
          "Cannot " + what + ": kafka.user needs the right to alter the cluster", error);
    }
    String reason =
        cause.getMessage() == null || cause instanceof FileSystemException
            ? cause.toString()
            : cause.getMessage();
    return new IOException("Cannot " + what + ": " + reason, error);
  }

  /** Sleeps, and fails if it is interrupted. */
  public static void pause(Duration length) throws IOException {
    try {
      Thread.sleep(length.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("Cannot wait: interrupted", e);
    }
  }
}
