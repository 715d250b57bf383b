package io.myolake.agent.spool;

import static java.util.Objects.requireNonNull;

import io.myolake.agent.live.Messages;
import io.myolake.schemas.Frame;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A folder of numbered files of frames. One thread appends, and another reads and acknowledges. A
 * reader sees only what has been forced to the disk, so Kafka never has a frame that a power cut
 * can take from the spool. Each process begins a new file, and never writes to an old one.
 */
public final class Spool implements Closeable {
  private static final Pattern NAME = Pattern.compile("(\\d{12})\\.spool");
  private static final long LARGEST_SEGMENT = 16 << 20;

  /**
   * A gateway's file of more bytes than this has a frame of each recording that was open when it
   * began.
   */
  private static final long FIRST_WRITE = 2 << 20;

  private static final int MOST_TORN = 3;

  private final Path folder;
  private final long limit;
  private final FileChannel lock;
  private final FileChannel sentFile;

  /** From a file's number to its bytes that may be read. */
  private final NavigableMap<Long, Long> segments = new TreeMap<>();

  private Position sent;
  private long used;

  /** The file being written, its number and its length. Only the appending thread uses them. */
  private @Nullable FileChannel writing;

  private long number;
  private long length;

  /** Opens or makes a spool that may hold up to {@code limit} bytes. */
  public Spool(Path folder, long limit) throws IOException {
    this.folder = Files.createDirectories(folder);
    this.limit = limit;
    lock =
        FileChannel.open(
            folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    try (Stream<Path> files = Files.list(folder)) {
      claim();
      for (Path file : files.toList()) {
        Matcher name = NAME.matcher(file.getFileName().toString());
        if (name.matches()) {
          try (SpoolFile segment = new SpoolFile(file)) {
            segments.put(Long.parseLong(name.group(1)), segment.size());
            used += segment.size();
          }
        }
      }
      sent = Position.read(folder.resolve("sent"));
      sentFile =
          FileChannel.open(
              folder.resolve("sent"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    } catch (IOException e) {
      lock.close();
      throw e;
    }
    number = Math.max(sent.segment(), segments.isEmpty() ? 0 : segments.lastKey());
    // A killed agent may have written frames that it had not yet forced.
    for (long older : segments.tailMap(number - 1).keySet()) {
      force(path(older));
    }
  }

  private void claim() throws IOException {
    try {
      if (lock.tryLock() != null) {
        return;
      }
    } catch (OverlappingFileLockException e) {
      // This very process has it.
    }
    throw new IOException(
        "Cannot use the spool "
            + folder
            + ": another agent has it. Give each agent its own --spool");
  }

  private static void force(Path path) {
    try (FileChannel channel = FileChannel.open(path)) {
      channel.force(true);
    } catch (IOException e) {
      // Windows cannot open a folder, and needs no such step.
    }
  }

  /** Where it is. */
  public Path folder() {
    return folder;
  }

  Path path(long segment) {
    return folder.resolve(String.format(Locale.ROOT, "%012d.spool", segment));
  }

  /** The share of its limit that it takes. */
  public synchronized double share() {
    return (double) used / (double) limit;
  }

  /** The bytes that Kafka has not acknowledged. */
  public synchronized long waiting() {
    return segments.entrySet().stream()
        .mapToLong(segment -> Math.max(0, segment.getValue() - startOf(segment.getKey())))
        .sum();
  }

  private long startOf(long segment) {
    return Math.max(SpoolFile.HEADER, segment == sent.segment() ? sent.offset() : 0);
  }

  /** Whether that many more bytes stay within its limit. */
  synchronized boolean fits(long bytes) {
    return used + bytes <= limit;
  }

  /** Whether the next frames begin a file. */
  boolean beginsFile() {
    return writing == null || length >= Math.min(LARGEST_SEGMENT, limit / 8) || length == 0;
  }

  /**
   * Adds frames, and returns when they are on the disk. If it fails, none of them has been added.
   *
   * @param version that of a file which they begin
   */
  void append(List<byte[]> frames, int version) throws IOException {
    if (writing != null && length > 0 && beginsFile()) {
      writing.close();
      writing = null;
    }
    if (writing == null) {
      writing =
          FileChannel.open(
              path(number + 1), StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
      number++;
      length = 0;
      force(folder);
    }
    ByteBuffer bytes =
        ByteBuffer.allocate(
            SpoolFile.HEADER
                + frames.stream().mapToInt(frame -> SpoolFile.RECORD_HEADER + frame.length).sum());
    if (length == 0) {
      bytes.put(SpoolFile.header(version));
    }
    frames.forEach(frame -> bytes.put(SpoolFile.record(frame, length + bytes.position())));
    long end = length + bytes.position();
    try {
      write(writing, bytes.flip(), length);
      writing.force(false);
    } catch (IOException e) {
      writing.truncate(length);
      throw e;
    }
    synchronized (this) {
      used += end - length;
      length = end;
      segments.put(number, end);
      notifyAll();
    }
  }

  private static int write(FileChannel file, ByteBuffer bytes, long offset) throws IOException {
    while (bytes.hasRemaining()) {
      file.write(bytes, offset + bytes.position());
    }
    return bytes.limit();
  }

  /** Bytes that may be read. */
  record Extent(long segment, long from, long to) {}

  /**
   * The next such bytes after a position, or from the first that wait. Null if none come in time.
   */
  synchronized @Nullable Extent after(@Nullable Position position, long waitMillis)
      throws InterruptedException {
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(waitMillis);
    while (true) {
      for (Map.Entry<Long, Long> segment :
          segments.tailMap(position == null ? 0 : position.segment()).entrySet()) {
        long from =
            position != null && position.segment() == segment.getKey()
                ? position.offset()
                : startOf(segment.getKey());
        if (from < segment.getValue()) {
          return new Extent(segment.getKey(), from, segment.getValue());
        }
      }
      long left = deadline - System.nanoTime();
      if (left <= 0) {
        return null;
      }
      TimeUnit.NANOSECONDS.timedWait(this, left);
    }
  }

  /**
   * Says that Kafka has all up to a position. The file with the latest frame stays, since the next
   * process may have to end that frame's recording.
   */
  public void acknowledge(Position position) throws IOException {
    List<Long> done;
    synchronized (this) {
      sent = position;
      done = List.copyOf(segments.headMap(position.segment()).keySet());
      done.forEach(segment -> used -= requireNonNull(segments.remove(segment)));
    }
    for (long segment : done) {
      Files.deleteIfExists(path(segment));
    }
    write(sentFile, position.encode(), 0);
  }

  /**
   * The latest intact frame of each recording that has not ended. Empty if the spool has no frame.
   */
  Optional<List<Frame>> unended() throws IOException {
    List<Long> numbers;
    synchronized (this) {
      numbers = List.copyOf(segments.descendingKeySet());
    }
    Map<Long, Frame> latest = new LinkedHashMap<>();
    int files = 0;
    for (long each : numbers) {
      try (SpoolFile segment = new SpoolFile(path(each))) {
        Collection<Frame> own = SpoolReader.latest(segment);
        own.forEach(frame -> latest.putIfAbsent(frame.series(), frame));
        // A power cut may have torn the frames with which a gateway's file begins.
        if (!own.isEmpty()
            && (!segment.shared || segment.size() > FIRST_WRITE || ++files == MOST_TORN)) {
          break;
        }
      }
    }
    return latest.isEmpty()
        ? Optional.empty()
        : Optional.of(latest.values().stream().filter(frame -> !frame.last()).toList());
  }

  /** Reads what waits, from its start. */
  public SpoolReader reader(Messages messages) {
    return new SpoolReader(this, messages);
  }

  /** No samples stay behind on the computer once Kafka has them all. */
  @Override
  public void close() throws IOException {
    try (lock;
        sentFile) {
      if (writing != null) {
        writing.close();
      }
      if (waiting() == 0 && unended().filter(List::isEmpty).isPresent()) {
        acknowledge(new Position(number + 1, 0));
      }
    }
  }
}
