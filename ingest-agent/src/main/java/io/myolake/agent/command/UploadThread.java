package io.myolake.agent.command;

import io.myolake.agent.kafka.Reporter;
import io.myolake.agent.kafka.Uploader;
import io.myolake.agent.live.Messages;
import io.myolake.agent.spool.Spool;
import io.myolake.agent.spool.SpoolReader;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/**
 * The way from the spool to a broker, on a thread of its own, so that recording never waits for it.
 */
final class UploadThread {
  private final Uploader uploader;
  private final FutureTask<Boolean> task;

  /** Starts. The pipeline gives the broker. */
  UploadThread(
      Spool spool,
      Reporter reporter,
      Host.Pipeline pipeline,
      Callable<Set<String>> studies,
      Messages messages) {
    uploader = new Uploader(spool, reporter, messages);
    task =
        new FutureTask<>(
            () -> {
              try {
                pipeline.run(studies.call(), this::send);
                return true;
              } catch (IOException | RuntimeException e) {
                messages.error(
                    Objects.toString(e.getMessage(), e.toString())
                        + ". Frames that were not sent stay in the spool");
                return false;
              }
            });
    new Thread(task, "myolake-upload").start();
  }

  private void send(Map<String, String> kafka) throws IOException {
    try {
      uploader.run(kafka);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("Cannot send frames: interrupted");
    }
  }

  /** The studies of the frames that wait. */
  static Set<String> studies(Spool spool) throws IOException, InterruptedException {
    Set<String> studies = new HashSet<>();
    try (SpoolReader reader = spool.reader(Messages.NONE)) {
      for (SpoolReader.Item item = reader.next(0); item != null; item = reader.next(0)) {
        Optional.ofNullable(item.content())
            .ifPresent(frame -> studies.add(frame.recording().id().study()));
      }
    }
    return studies;
  }

  boolean isOffline() {
    return uploader.isOffline() || task.isDone();
  }

  /**
   * Waits until the spool is empty, or has not shrunk for some time. False if the pipeline has
   * failed.
   */
  boolean finish(Duration patience) throws IOException, InterruptedException {
    uploader.finish(patience);
    try {
      return task.get();
    } catch (ExecutionException e) {
      throw new IOException("Cannot send frames: " + e.getCause(), e);
    }
  }
}
