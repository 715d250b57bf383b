package io.myolake.lakehouse.internal.storage;

import static java.util.Objects.requireNonNullElse;

import io.myolake.lakehouse.LakeAddress;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A folder in the lake's own for one query's temporary files, which hold subjects' data. A lock
 * beside it shows that it is in use, and the system lifts that if the process dies.
 */
public final class Scratch implements Closeable {
  private static final String LOCK = ".lock";

  /** Closing any channel of a file lifts this process's locks on it, so its own are not opened. */
  private static final Set<String> OWN = ConcurrentHashMap.newKeySet();

  private final Path folder;
  private final @Nullable FileChannel lock;

  private Scratch(Path folder, @Nullable FileChannel lock) {
    this.folder = folder;
    this.lock = lock;
  }

  private static Path parent(LakeAddress address) {
    return Path.of(address.directory(), "scratch");
  }

  /** The folder itself is made by whoever needs it. */
  public static Scratch in(LakeAddress address) throws IOException {
    String name = UUID.randomUUID().toString();
    OWN.add(name);
    FileChannel lock;
    try {
      lock =
          FileChannel.open(
              Files.createDirectories(parent(address)).resolve(name + LOCK),
              StandardOpenOption.CREATE_NEW,
              StandardOpenOption.WRITE);
    } catch (IOException e) {
      return new Scratch(Path.of(System.getProperty("java.io.tmpdir"), name), null);
    }
    lock.lock();
    return new Scratch(parent(address).resolve(name), lock);
  }

  /**
   * Whether it is in the home. It is in the system's temporary folder if that cannot be written.
   */
  public boolean isInHome() {
    return lock != null;
  }

  /** Where it is. */
  public Path folder() {
    return folder;
  }

  /** Deletes those that killed processes have left. */
  public static void clear(LakeAddress address) throws IOException {
    for (Path folder : list(parent(address))) {
      if (Files.isDirectory(folder) && !OWN.contains(folder.getFileName().toString())) {
        try (FileChannel lock =
            FileChannel.open(
                Catalogs.beside(folder, LOCK),
                StandardOpenOption.CREATE,
                StandardOpenOption.WRITE)) {
          if (lock.tryLock() != null) {
            delete(folder);
          }
        }
      }
    }
  }

  private static List<Path> list(Path folder) {
    return Stream.of(requireNonNullElse(folder.toFile().listFiles(), new File[0]))
        .map(File::toPath)
        .toList();
  }

  private static void delete(Path folder) throws IOException {
    for (Path file : list(folder)) {
      Files.deleteIfExists(file);
    }
    Files.deleteIfExists(folder);
    Files.deleteIfExists(Catalogs.beside(folder, LOCK));
  }

  @Override
  public void close() throws IOException {
    try (lock) {
      delete(folder);
    } finally {
      OWN.remove(folder.getFileName().toString());
    }
  }
}
