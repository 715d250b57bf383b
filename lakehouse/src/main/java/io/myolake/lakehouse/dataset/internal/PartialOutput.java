package io.myolake.lakehouse.dataset.internal;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.sql.SQLException;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Writes a file or a folder under a temporary name, and gives it its own only when it is whole. The
 * temporary name has the process's id, so that what a killed process left can be told from work in
 * progress, and is removed by the next export to the same place.
 */
public final class PartialOutput {
  private static final String SUFFIX = ".myolake-partial-";
  private static final Pattern PARTIAL = Pattern.compile("(.*)\\Q" + SUFFIX + "\\E(\\d{1,18})");

  /** Of a name, in characters, so that the temporary one is not too long for the file system. */
  private static final int LONGEST = 48;

  private static final Set<Path> UNDER_WAY = ConcurrentHashMap.newKeySet();

  /** Writes at the path that it is given. */
  public interface Content {
    void writeTo(Path path) throws IOException, SQLException;
  }

  private PartialOutput() {}

  /** Writes a file. One that is there stays as it is until the new one takes its place. */
  public static void file(Path file, Content content) throws IOException, SQLException {
    boolean exists = Files.exists(file);
    if (exists && !Files.isRegularFile(file)) {
      // A pipe or a terminal cannot be replaced.
      content.writeTo(file);
      return;
    }
    Path target = exists ? file.toRealPath() : file.toAbsolutePath();
    if (!Files.isDirectory(parent(target))) {
      throw new NoSuchFileException(file.toString());
    }
    write(
        parent(target),
        name(target),
        partial -> {
          Files.createFile(partial);
          if (exists && Files.getFileAttributeView(target, PosixFileAttributeView.class) != null) {
            Files.setPosixFilePermissions(partial, Files.getPosixFilePermissions(target));
          }
          content.writeTo(partial);
        },
        partial -> Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE));
  }

  /** Fails unless the folder is new, or empty but for what a killed export left. */
  public static void requireFree(Path folder) throws IOException {
    if (Files.isDirectory(folder)) {
      removeLeftovers(folder, "");
    }
    if (Files.exists(folder, LinkOption.NOFOLLOW_LINKS)
        && !(Files.isDirectory(folder) && list(folder).isEmpty())) {
      throw new IOException(
          "Cannot export to " + folder + ": it exists and is not an empty folder");
    }
  }

  /**
   * Fills a folder that is new or empty. An empty one may be a mount point or a shell's working
   * folder, so it stays, and whole entries are moved into it.
   *
   * @param last the entry that is moved last, and so shows that all are there
   */
  public static void folder(Path folder, String last, Content content)
      throws IOException, SQLException {
    requireFree(folder);
    boolean exists = Files.exists(folder);
    Path target = folder.toAbsolutePath();
    write(
        exists ? target : Files.createDirectories(parent(target)),
        exists ? "" : name(target),
        partial -> content.writeTo(Files.createDirectory(partial)),
        partial -> {
          if (exists) {
            for (Path entry : list(partial)) {
              if (!entry.endsWith(last)) {
                Files.move(entry, target.resolve(entry.getFileName()));
              }
            }
            Files.move(partial.resolve(last), target.resolve(last));
          } else {
            Files.move(partial, target.normalize(), StandardCopyOption.ATOMIC_MOVE);
          }
        });
  }

  private static void write(Path place, String name, Content content, Content renaming)
      throws IOException, SQLException {
    removeLeftovers(place, name);
    Path partial = place.resolve(name + SUFFIX + ProcessHandle.current().pid());
    if (!UNDER_WAY.add(partial)) {
      throw new IOException("Cannot write " + partial + ": another export is writing it");
    }
    Thread onStop = new Thread(() -> discard(partial));
    Runtime.getRuntime().addShutdownHook(onStop);
    try {
      content.writeTo(partial);
      force(partial);
      synchronized (PartialOutput.class) {
        // This thread runs on while the process stops, and a part of its work may be deleted.
        if (!UNDER_WAY.contains(partial)) {
          throw new IOException("Cannot finish " + partial + ": the command was stopped");
        }
        renaming.writeTo(partial);
      }
    } finally {
      discard(partial);
      try {
        Runtime.getRuntime().removeShutdownHook(onStop);
      } catch (IllegalStateException e) {
        // The process is stopping already.
      }
    }
  }

  private static synchronized void discard(Path partial) {
    UNDER_WAY.remove(partial);
    try {
      delete(partial);
    } catch (IOException | UncheckedIOException e) {
      // It has its final name by now, or the next export removes it.
    }
  }

  /** In a container, a killed process may have had the id that this one has. */
  private static boolean isUnderWay(Path partial, long process) {
    return process == ProcessHandle.current().pid()
        ? UNDER_WAY.contains(partial.toAbsolutePath())
        : ProcessHandle.of(process).isPresent();
  }

  private static void removeLeftovers(Path place, String name) throws IOException {
    for (Path entry : Files.isReadable(place) ? list(place) : List.<Path>of()) {
      Matcher partial = PARTIAL.matcher(String.valueOf(entry.getFileName()));
      if (partial.matches()
          && partial.group(1).equals(name)
          && !isUnderWay(entry, Long.parseLong(partial.group(2)))) {
        delete(entry);
      }
    }
  }

  /** Or a loss of power could leave an empty file under the new name. */
  private static void force(Path root) throws IOException {
    try (Stream<Path> paths = Files.walk(root)) {
      for (Path file : paths.filter(Files::isRegularFile).toList()) {
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
          channel.force(true);
        }
      }
    }
  }

  private static void delete(Path root) throws IOException {
    try (Stream<Path> paths = Files.walk(root)) {
      for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
        Files.deleteIfExists(path);
      }
    }
  }

  private static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.toList();
    }
  }

  private static Path parent(Path target) {
    return requireNonNull(target.normalize().getParent());
  }

  private static String name(Path target) {
    return String.valueOf(target.normalize().getFileName())
        .replaceFirst("(?s)^(.{" + LONGEST + "}).*", "$1");
  }
}
