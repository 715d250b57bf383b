package io.myolake.infra;

import io.myolake.infra.internal.StateLayout;
import io.myolake.infra.internal.StateLayout.Start;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;

/**
 * The checkpoints and savepoints of a job that is started again and again, on a disk or in S3. Each
 * start has a folder, named by its number and by the Kafka cluster that it read: {@code
 * 000007-CLUSTER}.
 */
public final class StateFolder {
  private final Path folder;
  private final StateLayout layout;

  /** On a disk of this computer. */
  public StateFolder(java.nio.file.Path folder) {
    this(new Path(folder.toAbsolutePath().toUri()));
  }

  private StateFolder(Path folder) {
    this.folder = folder;
    layout = new StateLayout(folder);
  }

  /** At a path or at s3://, which Flink's options say how to reach. */
  public static StateFolder at(String location, Map<String, String> options) {
    return new StateFolder(path(location, options));
  }

  static Path path(String location, Map<String, String> options) {
    if (location.startsWith("s3://")) {
      FileSystem.initialize(Configuration.fromMap(options), null);
    }
    return StateLayout.path(location);
  }

  /** Whether there is anything to restore from. */
  public boolean hasState() throws IOException {
    return latest().isPresent();
  }

  /**
   * Whether the job's last start did not end with a savepoint that can be used, and so may have
   * left work undone.
   */
  public boolean wasInterrupted() throws IOException {
    List<Start> starts = layout.starts();
    return starts.size() > 1
        || (starts.size() == 1
            && (StateLayout.savepoint(starts.get(0).path()).isEmpty() || !hasState()));
  }

  Optional<StateLayout.Snapshot> latest() throws IOException {
    return layout.latest();
  }

  Optional<Path> latestStart() throws IOException {
    return layout.starts().stream().findFirst().map(Start::path);
  }

  Path newStart(String cluster) throws IOException {
    return layout.newStart(cluster);
  }

  /** Removes all but one savepoint, once that is safely on the disk. */
  void keepOnly(Path start) throws IOException {
    if (!start.getFileSystem().isDistributedFS()) {
      try (Stream<java.nio.file.Path> paths =
          Files.walk(java.nio.file.Path.of(StateLayout.savepoints(start).toUri()))) {
        for (java.nio.file.Path file : paths.filter(Files::isRegularFile).toList()) {
          try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
            channel.force(true);
          }
        }
      }
    }
    StateLayout.noteStop(start);
    for (Start other : layout.starts()) {
      if (!other.path().getName().equals(start.getName())) {
        delete(other.path());
      }
    }
    delete(StateLayout.checkpoints(start));
  }

  static void delete(Path path) throws IOException {
    path.getFileSystem().delete(path, true);
  }

  @Override
  public String toString() {
    return folder.toString().replaceFirst("^file:", "");
  }
}
