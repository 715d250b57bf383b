package io.myolake.jobs;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.flink.api.common.operators.MailboxExecutor;
import org.apache.flink.streaming.api.operators.KeyContext;
import org.apache.flink.util.function.RunnableWithException;
import org.apache.flink.util.function.ThrowingConsumer;

/**
 * The subjects who wait for work on another thread, with the messages that have come for them
 * meanwhile. The others go on. No snapshot holds these messages, so a checkpoint must not pass
 * while there are any.
 */
final class WaitingSubjects {
  /** A checkpoint waits for a rebuild until that has lasted this long. */
  private static final Duration SHORT = Duration.ofSeconds(2);

  private static final int MESSAGE_BYTES = 200;

  private final Map<String, Wait> waits = new LinkedHashMap<>();
  private final KeyContext keys;
  private final MailboxExecutor task;
  private final ThrowingConsumer<FrameMessage, Exception> processing;
  private final long mostBytes;
  private long bytes;

  /** Whether all have had to wait for room since the last checkpoint. */
  private boolean overflowed;

  /** How long some work may take. */
  enum Length {
    SHORT,
    ANY
  }

  private record Wait(
      CompletableFuture<?> work,
      Length length,
      long began,
      RunnableWithException then,
      Deque<FrameMessage> messages) {}

  WaitingSubjects(
      KeyContext keys,
      MailboxExecutor task,
      ThrowingConsumer<FrameMessage, Exception> processing,
      long mostBytes) {
    this.keys = keys;
    this.task = task;
    this.processing = processing;
    this.mostBytes = mostBytes;
  }

  int size() {
    return waits.size();
  }

  /** Processes a message, now or in its turn. With too many held, everyone waits. */
  void take(FrameMessage message) throws Exception {
    Wait wait = waits.get(message.key());
    if (wait == null) {
      processing.accept(message);
      return;
    }
    wait.messages.add(message);
    bytes += MESSAGE_BYTES + message.bytes().length;
    while (bytes > mostBytes) {
      overflowed = true;
      CompletableFuture.anyOf(
              waits.values().stream().map(Wait::work).toArray(CompletableFuture<?>[]::new))
          .handle((result, error) -> true)
          .get();
      resumeDone();
    }
  }

  /**
   * Holds a subject's messages until some work is done, and its result has been taken on the task's
   * thread.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // A failure comes out where the result is taken.
  <T> void until(
      String key, CompletableFuture<T> work, Length length, ThrowingConsumer<T, Exception> then) {
    waits.put(
        key,
        new Wait(
            work, length, System.nanoTime(), () -> then.accept(result(work)), new ArrayDeque<>()));
    work.whenComplete(
        (result, error) -> task.execute(() -> resumeIfDone(key), "Go on with a subject"));
  }

  private static <T> T result(Future<T> work) throws Exception {
    try {
      return work.get();
    } catch (ExecutionException e) {
      throw e.getCause() instanceof Exception cause ? cause : e;
    }
  }

  private void resumeDone() throws Exception {
    for (String key : List.copyOf(waits.keySet())) {
      resumeIfDone(key);
    }
  }

  private void resumeIfDone(String key) throws Exception {
    Wait wait = waits.get(key);
    if (wait == null || !wait.work.isDone()) {
      return;
    }
    waits.remove(key);
    keys.setCurrentKey(key);
    wait.then.run();
    while (!wait.messages.isEmpty() && !waits.containsKey(key)) {
      FrameMessage message = wait.messages.remove();
      bytes -= MESSAGE_BYTES + message.bytes().length;
      processing.accept(message);
    }
    if (waits.containsKey(key)) {
      waits.get(key).messages.addAll(wait.messages);
    }
  }

  /**
   * Comes before a checkpoint, and says whether that may pass. It waits for all but long rebuilds.
   * After an overflow it waits for those too, so that what has been rebuilt is kept.
   */
  boolean settle() throws Exception {
    resumeDone();
    while (!waits.isEmpty()) {
      Wait first = waits.values().iterator().next();
      try {
        long left =
            first.length == Length.SHORT || overflowed
                ? Long.MAX_VALUE
                : SHORT.toNanos() - (System.nanoTime() - first.began);
        first.work.handle((result, error) -> true).get(left, TimeUnit.NANOSECONDS);
      } catch (TimeoutException e) {
        return false;
      }
      resumeDone();
    }
    overflowed = false;
    return true;
  }
}
