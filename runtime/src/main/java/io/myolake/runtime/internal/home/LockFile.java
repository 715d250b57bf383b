package io.myolake.runtime.internal.home;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/**
 * Takes turns with other processes, and other threads, by a lock on a file. The system lifts it if
 * the process dies.
 */
public final class LockFile {
  /**
   * Closing any channel of a file lifts this process's lock on it, so threads wait here and not
   * there.
   */
  private static final Map<Path, Semaphore> THREADS = new ConcurrentHashMap<>();

  private LockFile() {}

  /** Waits for the turn, and calls {@code waiting} first if another has it. */
  public static Closeable take(Path file, Runnable waiting) throws IOException {
    Closeable now = tryTake(file);
    if (now != null) {
      return now;
    }
    waiting.run();
    Semaphore threads = threads(file);
    threads.acquireUninterruptibly();
    return requireNonNull(hold(file, threads, FileChannel::lock));
  }

  /** Null if another has the turn. */
  public static @Nullable Closeable tryTake(Path file) throws IOException {
    Semaphore threads = threads(file);
    return threads.tryAcquire() ? hold(file, threads, FileChannel::tryLock) : null;
  }

  private static Semaphore threads(Path file) throws IOException {
    return THREADS.computeIfAbsent(
        file.toAbsolutePath().resolveSibling("").toRealPath().resolve(file.getFileName()),
        path -> new Semaphore(1));
  }

  private interface Locking {
    @Nullable Object lock(FileChannel channel) throws IOException;
  }

  private static @Nullable Closeable hold(Path file, Semaphore threads, Locking locking)
      throws IOException {
    FileChannel channel = null;
    boolean held = false;
    try {
      FileChannel open =
          FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      channel = open;
      held = locking.lock(open) != null;
      return held ? () -> release(open, threads) : null;
    } finally {
      if (!held) {
        release(channel, threads);
      }
    }
  }

  private static void release(@Nullable FileChannel channel, Semaphore threads) throws IOException {
    try {
      if (channel != null) {
        channel.close();
      }
    } finally {
      threads.release();
    }
  }
}
