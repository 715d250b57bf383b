package io.myolake.lakehouse;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/**
 * Tells upkeep who is reading a lake's files. Each reader holds a lock on a file of its own, which
 * the system lifts if the reader dies.
 */
public final class Leases {
  /**
   * Closing any channel of a file lifts this process's locks on it, so its own are never opened
   * twice.
   */
  private static final Set<String> OWN = ConcurrentHashMap.newKeySet();

  private static final Duration PAUSE = Duration.ofMillis(50);

  /** A reader makes its file a moment before it locks it. */
  private static final Duration FORGOTTEN = Duration.ofMinutes(1);

  private final Path folder;

  Leases(Path folder) {
    this.folder = folder;
  }

  /** Until the result is closed, no file of a snapshot that is current from now on is deleted. */
  public Closeable take() throws IOException {
    String name = UUID.randomUUID().toString();
    OWN.add(name);
    FileChannel channel;
    try {
      channel =
          FileChannel.open(
              Files.createDirectories(folder).resolve(name),
              StandardOpenOption.CREATE_NEW,
              StandardOpenOption.WRITE);
    } catch (IOException e) {
      // A lake that may only be read must still open.
      OWN.remove(name);
      return () -> {};
    }
    channel.lock();
    return () -> {
      channel.close();
      Files.deleteIfExists(folder.resolve(name));
      OWN.remove(name);
    };
  }

  /** Waits for those who are reading now, and says whether they have all ended in time. */
  public boolean await(Duration patience) throws IOException {
    if (!Files.isDirectory(folder)) {
      return true;
    }
    long deadline = System.nanoTime() + patience.toNanos();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        while (isHeld(file)) {
          if (System.nanoTime() - deadline > 0) {
            return false;
          }
          LockSupport.parkNanos(PAUSE.toNanos());
        }
      }
    }
    return true;
  }

  private static boolean isHeld(Path file) throws IOException {
    if (OWN.contains(file.getFileName().toString())) {
      return true;
    }
    try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
      if (channel.tryLock() == null) {
        return true;
      }
      if (Files.getLastModifiedTime(file).toInstant().isBefore(Instant.now().minus(FORGOTTEN))) {
        Files.deleteIfExists(file);
      }
      return false;
    } catch (NoSuchFileException e) {
      return false;
    }
  }
}
