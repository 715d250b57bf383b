package io.myolake.infra;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The checkpoints and savepoints of a job that is started again and again. Each start has a folder,
 * named by its number and by the Kafka cluster that it read: {@code 000007-CLUSTER}.
 */
public final class StateFolder {
  private static final Pattern START = Pattern.compile("(\\d{6,18})-(.+)");
  private static final Pattern CHECKPOINT = Pattern.compile("chk-(\\d+)");

  private final Path folder;

  /** A complete checkpoint or savepoint, and the cluster that its offsets belong to. */
  record Snapshot(Path path, String cluster) {}

  private record Start(Path path, long number, String cluster) {}

  public StateFolder(Path folder) {
    this.folder = folder.toAbsolutePath();
  }

  /** Whether there is anything to restore from. */
  public boolean hasState() throws IOException {
    return latest().isPresent();
  }

  /**
   * Whether the job's last start did not end with a savepoint, and so may have left work undone.
   */
  public boolean wasInterrupted() throws IOException {
    List<Start> starts = starts();
    return starts.size() > 1 || (starts.size() == 1 && savepoint(starts.get(0)).isEmpty());
  }

  Optional<Snapshot> latest() throws IOException {
    for (Start start : starts()) {
      Optional<Path> path = savepoint(start);
      if (path.isEmpty()) {
        path = checkpoint(start);
      }
      if (path.isPresent()) {
        return Optional.of(new Snapshot(path.get(), start.cluster));
      }
    }
    return Optional.empty();
  }

  Path newStart(String cluster) throws IOException {
    long number = starts().stream().mapToLong(Start::number).max().orElse(0) + 1;
    return Files.createDirectories(
        folder.resolve(String.format(Locale.ROOT, "%06d-%s", number, cluster)));
  }

  /** Removes all but one savepoint, once that is safely on the disk. */
  void keepOnly(Path start) throws IOException {
    try (Stream<Path> paths = Files.walk(savepoints(start))) {
      for (Path file : paths.filter(Files::isRegularFile).toList()) {
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
          channel.force(true);
        }
      }
    }
    for (Start other : starts()) {
      if (!other.path.equals(start)) {
        Folders.delete(other.path);
      }
    }
  }

  static Path checkpoints(Path start) {
    return start.resolve("checkpoints");
  }

  static Path savepoints(Path start) {
    return start.resolve("savepoints");
  }

  /** The newest first. */
  private List<Start> starts() throws IOException {
    List<Start> starts = new ArrayList<>();
    for (Path path : Folders.list(folder)) {
      Matcher name = START.matcher(path.getFileName().toString());
      if (name.matches()) {
        starts.add(new Start(path, Long.parseLong(name.group(1)), name.group(2)));
      }
    }
    starts.sort(Comparator.comparingLong(Start::number).reversed());
    return starts;
  }

  private static Optional<Path> savepoint(Start start) throws IOException {
    return Folders.list(savepoints(start.path)).stream()
        .filter(StateFolder::isComplete)
        .findFirst();
  }

  private static Optional<Path> checkpoint(Start start) throws IOException {
    NavigableMap<Long, Path> complete = new TreeMap<>();
    for (Path path : Folders.list(checkpoints(start.path))) {
      Matcher name = CHECKPOINT.matcher(path.getFileName().toString());
      if (name.matches() && isComplete(path)) {
        complete.put(Long.parseLong(name.group(1)), path);
      }
    }
    return Optional.ofNullable(complete.lastEntry()).map(Map.Entry::getValue);
  }

  /** Flink writes this file last, under another name until it is whole. */
  private static boolean isComplete(Path snapshot) {
    return Files.isRegularFile(snapshot.resolve("_metadata"));
  }
}
