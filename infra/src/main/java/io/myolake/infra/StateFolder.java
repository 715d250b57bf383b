package io.myolake.infra;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;

/**
 * The checkpoints and savepoints of a job that is started again and again, on a disk or in S3. Each
 * start has a folder, named by its number and by the Kafka cluster that it read: {@code
 * 000007-CLUSTER}.
 */
public final class StateFolder {
  private static final Pattern START = Pattern.compile("(\\d{6,18})-(.+)");
  private static final Pattern CHECKPOINT = Pattern.compile("chk-(\\d+)");

  private final Path folder;

  /** A complete checkpoint or savepoint, and the cluster that its offsets belong to. */
  record Snapshot(Path path, String cluster) {}

  private record Start(Path path, long number, String cluster) {}

  /** On a disk of this computer. */
  public StateFolder(java.nio.file.Path folder) {
    this(new Path(folder.toAbsolutePath().toUri()));
  }

  private StateFolder(Path folder) {
    this.folder = folder;
  }

  /** At a path or at s3://, which Flink's options say how to reach. */
  public static StateFolder at(String location, Map<String, String> options) {
    return new StateFolder(path(location, options));
  }

  /** Flink's own paths are not URIs: it takes a space or a per cent sign as it stands. */
  static Path path(String location, Map<String, String> options) {
    if (location.startsWith("s3://")) {
      FileSystem.initialize(Configuration.fromMap(options), null);
      return new Path(location);
    }
    return new Path(
        java.nio.file.Path.of(location.replaceFirst("^file:(//)?", "")).toAbsolutePath().toUri());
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

  Optional<Path> latestStart() throws IOException {
    return starts().stream().findFirst().map(Start::path);
  }

  Path newStart(String cluster) throws IOException {
    long number = starts().stream().mapToLong(Start::number).max().orElse(0) + 1;
    Path start = new Path(folder, String.format(Locale.ROOT, "%06d-%s", number, cluster));
    // S3 has no empty folders.
    start
        .getFileSystem()
        .create(new Path(start, "started"), FileSystem.WriteMode.OVERWRITE)
        .close();
    return start;
  }

  /** Removes all but one savepoint, once that is safely on the disk. */
  void keepOnly(Path start) throws IOException {
    if (!start.getFileSystem().isDistributedFS()) {
      try (Stream<java.nio.file.Path> paths =
          Files.walk(java.nio.file.Path.of(savepoints(start).toUri()))) {
        for (java.nio.file.Path file : paths.filter(Files::isRegularFile).toList()) {
          try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
            channel.force(true);
          }
        }
      }
    }
    for (Start other : starts()) {
      if (!other.path.getName().equals(start.getName())) {
        delete(other.path);
      }
    }
    delete(checkpoints(start));
  }

  static void delete(Path path) throws IOException {
    path.getFileSystem().delete(path, true);
  }

  static Path checkpoints(Path start) {
    return new Path(start, "checkpoints");
  }

  static Path savepoints(Path start) {
    return new Path(start, "savepoints");
  }

  /** The newest first. */
  private List<Start> starts() throws IOException {
    List<Start> starts = new ArrayList<>();
    for (Path path : list(folder)) {
      Matcher name = START.matcher(path.getName());
      if (name.matches()) {
        starts.add(new Start(path, Long.parseLong(name.group(1)), name.group(2)));
      }
    }
    starts.sort(Comparator.comparingLong(Start::number).reversed());
    return starts;
  }

  private static List<Path> list(Path parent) throws IOException {
    FileStatus[] entries = parent.getFileSystem().listStatus(parent);
    return entries == null
        ? List.of()
        : Arrays.stream(entries)
            .filter(Objects::nonNull)
            .map(entry -> new Path(parent, entry.getPath().getName()))
            .toList();
  }

  private static Optional<Path> savepoint(Start start) throws IOException {
    for (Path path : list(savepoints(start.path))) {
      if (isComplete(path)) {
        return Optional.of(path);
      }
    }
    return Optional.empty();
  }

  private static Optional<Path> checkpoint(Start start) throws IOException {
    NavigableMap<Long, Path> complete = new TreeMap<>();
    for (Path path : list(checkpoints(start.path))) {
      Matcher name = CHECKPOINT.matcher(path.getName());
      if (name.matches() && isComplete(path)) {
        complete.put(Long.parseLong(name.group(1)), path);
      }
    }
    return Optional.ofNullable(complete.lastEntry()).map(Map.Entry::getValue);
  }

  /** Flink writes this file last, and it is not there until it is whole. */
  static boolean isComplete(Path snapshot) throws IOException {
    return snapshot.getFileSystem().exists(new Path(snapshot, "_metadata"));
  }

  @Override
  public String toString() {
    return folder.toString().replaceFirst("^file:", "");
  }
}
