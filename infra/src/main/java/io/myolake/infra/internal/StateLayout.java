package io.myolake.infra.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * What stands where in a state folder.
 *
 * <pre>
 * 000007-CLUSTER/                  one start of the job
 *   started
 *   checkpoints/chk-12/_metadata
 *   checkpoints/latest             "chk-12"
 *   savepoints/savepoint-ID/_metadata
 *   stopped                        "savepoint-ID"
 *   damaged-chk-12                 why that snapshot has been set aside
 * </pre>
 *
 * <p>Without the notes {@code latest} and {@code stopped}, a snapshot that has lost its {@code
 * _metadata} would look like one that was never finished.
 */
public final class StateLayout {
  static final String METADATA = "_metadata";

  private static final Pattern START = Pattern.compile("(\\d{6,18})-(.+)");
  private static final Pattern CHECKPOINT = Pattern.compile("chk-(\\d{1,18})");
  private static final Pattern SAVEPOINT = Pattern.compile("savepoint-[\\w-]+");
  private static final String LATEST = "latest";
  private static final String STOPPED = "stopped";
  private static final int LISTINGS = 10;
  private static final int LONGEST_NOTE = 256;

  private final Path folder;

  /** One start of the job, and the Kafka cluster that its offsets belong to. */
  public record Start(Path path, long number, String cluster) {}

  /** A checkpoint or savepoint that has been complete. */
  public record Snapshot(Path path, Start start) {}

  public StateLayout(Path folder) {
    this.folder = folder;
  }

  /** Flink's own paths are not URIs: it takes a space or a per cent sign as it stands. */
  public static Path path(String location) {
    return location.startsWith("s3://")
        ? new Path(location)
        : new Path(
            java.nio.file.Path.of(location.replaceFirst("^file:(//)?", ""))
                .toAbsolutePath()
                .toUri());
  }

  /** The folder of a start's checkpoints. */
  public static Path checkpoints(Path start) {
    return new Path(start, "checkpoints");
  }

  /** The folder of its savepoint. */
  public static Path savepoints(Path start) {
    return new Path(start, "savepoints");
  }

  /** The newest first. */
  public List<Start> starts() throws IOException {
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

  /** Makes the folder of the next start. */
  public Path newStart(String cluster) throws IOException {
    long number = starts().stream().mapToLong(Start::number).max().orElse(0) + 1;
    Path start = new Path(folder, String.format(Locale.ROOT, "%06d-%s", number, cluster));
    // S3 has no empty folders.
    write(new Path(start, "started"), "");
    return start;
  }

  /** What the job would start from: the newest snapshot, unless that has been set aside. */
  public Optional<Snapshot> latest() throws IOException {
    Optional<Snapshot> newest = newest();
    return newest.isPresent() && exists(verdict(newest.get())) ? Optional.empty() : newest;
  }

  /** The same even if it has been set aside, of which a running job knows nothing. */
  Optional<Snapshot> newest() throws IOException {
    for (Start start : starts()) {
      Optional<Path> path = savepoint(start.path);
      if (path.isEmpty()) {
        path = checkpoint(start.path);
      }
      if (path.isPresent()) {
        return Optional.of(new Snapshot(path.get(), start));
      }
    }
    return Optional.empty();
  }

  /**
   * Deletes what is older than the newest snapshot, beside the running job. It is false if that one
   * may share files with them.
   */
  public boolean deleteAllButNewest() throws IOException {
    Snapshot newest = newest().orElse(null);
    if (newest == null) {
      return true;
    }
    Path checkpoints = checkpoints(newest.start.path);
    if (!list(new Path(checkpoints, "shared")).isEmpty()) {
      return false;
    }
    List<Path> older = new ArrayList<>();
    starts().stream()
        .filter(start -> start.number < newest.start.number)
        .forEach(start -> older.add(start.path));
    long number =
        CHECKPOINT.matcher(newest.path.getName()).matches()
            ? number(newest.path.getName())
            : Long.MAX_VALUE;
    list(checkpoints).stream()
        .filter(
            path -> CHECKPOINT.matcher(path.getName()).matches() && number(path.getName()) < number)
        .forEach(older::add);
    for (Path path : older) {
      path.getFileSystem().delete(path, true);
    }
    return true;
  }

  /** The savepoint with which a start has ended. */
  public static Optional<Path> savepoint(Path start) throws IOException {
    for (Path path : list(savepoints(start))) {
      if (isComplete(path)) {
        return Optional.of(path);
      }
    }
    return note(new Path(start, STOPPED), SAVEPOINT).map(name -> new Path(savepoints(start), name));
  }

  private static Optional<Path> checkpoint(Path start) throws IOException {
    NavigableMap<Long, Path> complete = new TreeMap<>();
    for (Path path : list(checkpoints(start))) {
      if (CHECKPOINT.matcher(path.getName()).matches() && isComplete(path)) {
        complete.put(number(path.getName()), path);
      }
    }
    note(new Path(checkpoints(start), LATEST), CHECKPOINT)
        .ifPresent(name -> complete.put(number(name), new Path(checkpoints(start), name)));
    return complete.isEmpty() ? Optional.empty() : Optional.of(complete.lastEntry().getValue());
  }

  private static long number(String checkpoint) {
    return Long.parseLong(checkpoint.substring(checkpoint.indexOf('-') + 1));
  }

  /** Flink writes this file last, and it is not there until it is whole. */
  public static boolean isComplete(Path snapshot) throws IOException {
    return exists(new Path(snapshot, METADATA));
  }

  static void noteCheckpoint(Path checkpoint) throws IOException {
    write(new Path(checkpoint.getParent(), LATEST), checkpoint.getName() + "\n");
  }

  /** Notes the savepoint that a start has just ended with. */
  public static void noteStop(Path start) throws IOException {
    Optional<Path> savepoint = savepoint(start);
    if (savepoint.isPresent()) {
      write(new Path(start, STOPPED), savepoint.get().getName() + "\n");
    }
  }

  /** S3 cannot move a folder, so the snapshot is only marked. */
  static void setAside(Snapshot snapshot, String why) throws IOException {
    write(verdict(snapshot), why + "\n");
  }

  private static Path verdict(Snapshot snapshot) {
    return new Path(snapshot.start.path, "damaged-" + snapshot.path.getName());
  }

  /** A note that is absent or torn says nothing. */
  private static Optional<String> note(Path file, Pattern valid) throws IOException {
    try (InputStream in = file.getFileSystem().open(file)) {
      String line = new String(in.readNBytes(LONGEST_NOTE), UTF_8);
      return Optional.of(line.strip())
          .filter(name -> line.endsWith("\n") && valid.matcher(name).matches());
    } catch (FileNotFoundException e) {
      return Optional.empty();
    }
  }

  private static void write(Path file, String text) throws IOException {
    try (OutputStream out = file.getFileSystem().create(file, FileSystem.WriteMode.OVERWRITE)) {
      out.write(text.getBytes(UTF_8));
    }
  }

  private static boolean exists(Path path) throws IOException {
    return path.getFileSystem().exists(path);
  }

  /** Flink's listing of a disk fails if a running job deletes an entry meanwhile. */
  private static FileStatus @Nullable [] entries(Path parent, int tries) throws IOException {
    try {
      return parent.getFileSystem().listStatus(parent);
    } catch (FileNotFoundException e) {
      if (tries == 1) {
        throw e;
      }
      return entries(parent, tries - 1);
    }
  }

  static List<Path> list(Path parent) throws IOException {
    FileStatus[] entries = entries(parent, LISTINGS);
    return entries == null
        ? List.of()
        : Arrays.stream(entries)
            .filter(Objects::nonNull)
            .map(entry -> new Path(parent, entry.getPath().getName()))
            .toList();
  }
}
