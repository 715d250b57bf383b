package io.myolake.agent.spool;

import io.myolake.agent.live.Messages;
import io.myolake.agent.live.Outlet;
import io.myolake.agent.source.Source;
import io.myolake.schemas.Frame;
import io.myolake.schemas.FrameCodec;
import io.myolake.schemas.Recording;
import io.myolake.schemas.Reject;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Numbers slices as frames and writes them to the spool, on a thread of its own, so that a slow
 * disk does not hold up the device. A frame is accepted once it is on the disk. While there is no
 * room, new slices are refused, loudly, and the next frame says what was lost.
 */
public final class SpoolWriter implements Outlet, Closeable {
  private static final int QUEUE = 64;
  private static final int MOST_STAGED_BYTES = 1 << 20;
  private static final double NEARLY_FULL = 0.8;
  private static final Duration REPEAT = Duration.ofSeconds(10);
  private static final Task END = new Task(null, null);
  private static final Task CLOSE = new Task(null, null);

  private final Spool spool;
  private final Messages messages;
  private final Consumer<Frame> listener;
  private final BlockingQueue<Task> queue = new ArrayBlockingQueue<>(QUEUE);
  private final Thread thread = new Thread(this::work, "myolake-spool");
  private final Map<String, Long> accepted = new ConcurrentHashMap<>();
  private final AtomicLong refused = new AtomicLong();

  /** Frames that are numbered but not yet written, and their bytes. */
  private final List<Frame> staged = new ArrayList<>();

  private final List<byte[]> encoded = new ArrayList<>();

  /** The latest frame that was accepted, until its recording has ended. */
  private @Nullable Frame open;

  /** Ends of recordings for which the disk had no room. */
  private final List<byte[]> unwritten = new ArrayList<>();

  private volatile @Nullable Instant fullSince;
  private long reported;
  private boolean warned;

  /** No record, since two of them are told apart by identity. */
  private static final class Task {
    final @Nullable Recording recording;
    final Source.@Nullable Slice slice;

    Task(@Nullable Recording recording, Source.@Nullable Slice slice) {
      this.recording = recording;
      this.slice = slice;
    }
  }

  /** First ends the recording that a killed agent has left open. */
  public SpoolWriter(Spool spool, Messages messages) throws IOException {
    this(spool, messages, frame -> {});
  }

  /** The same, with one who hears of each frame that is accepted. */
  public SpoolWriter(Spool spool, Messages messages, Consumer<Frame> listener) throws IOException {
    this.listener = listener;
    this.spool = spool;
    this.messages = messages;
    Frame latest = spool.latest();
    if (latest != null && !latest.last()) {
      messages.warn(
          "The agent did not stop in order. Its recording "
              + latest.recording().id().name()
              + " ends with the last frame that was accepted");
      open = latest;
      finish();
    }
    thread.start();
  }

  @Override
  public void add(Recording recording, Source.Slice slice) {
    put(new Task(recording, slice));
  }

  @Override
  public void end() {
    put(END);
  }

  private void put(Task task) {
    try {
      while (!queue.offer(task, 1, TimeUnit.SECONDS)) {
        if (!thread.isAlive()) {
          throw new IllegalStateException(
              "Cannot write to the spool any more: see the error above");
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("Cannot write to the spool: interrupted", e);
    }
  }

  private void work() {
    try {
      for (Task task = queue.take(); !task.equals(CLOSE); task = queue.take()) {
        if (task.recording == null || task.slice == null) {
          commit();
          finish();
        } else {
          stage(task.recording, task.slice);
        }
        // Frames that have queued up are forced to the disk together, so that a slow one catches
        // up.
        if (queue.isEmpty()) {
          commit();
        }
      }
      commit();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void stage(Recording recording, Source.Slice slice) {
    Frame before = staged.isEmpty() ? open : staged.get(staged.size() - 1);
    List<Reject> rejects = new ArrayList<>(slice.rejects());
    rejects.addAll(staged.isEmpty() ? loss() : List.of());
    Frame frame =
        new Frame(
            recording,
            before == null ? UUID.randomUUID().getLeastSignificantBits() : before.series(),
            before == null ? 0 : before.sequence() + 1,
            false,
            slice.blocks(),
            rejects);
    byte[] bytes = FrameCodec.encode(frame);
    long size = bytes.length + encoded.stream().mapToLong(each -> each.length).sum();
    if (!staged.isEmpty() && (size > MOST_STAGED_BYTES || !spool.fits(size))) {
      commit();
      stage(recording, slice);
    } else if (spool.fits(size) || spool.waiting() == 0) {
      staged.add(frame);
      encoded.add(bytes);
    } else {
      refuse(1, "it has reached --spool-limit");
    }
  }

  private void commit() {
    if (staged.isEmpty()) {
      return;
    }
    try {
      append(encoded);
      accept();
    } catch (IOException e) {
      refuse(staged.size(), String.valueOf(e.getMessage()));
    }
    staged.clear();
    encoded.clear();
  }

  private void accept() {
    staged.forEach(listener);
    open = staged.get(staged.size() - 1);
    staged.stream()
        .flatMap(frame -> frame.blocks().stream())
        .forEach(
            block ->
                accepted.merge(block.stream().name(), (long) block.samples().count(), Long::sum));
    if (fullSince != null) {
      messages.say("The spool has room again, and samples are kept");
      fullSince = null;
    }
    if (spool.share() > NEARLY_FULL && !warned) {
      messages.warn(
          "The spool "
              + spool.folder()
              + " is over "
              + Math.round(100 * NEARLY_FULL)
              + " % full. Once it is full, new samples are lost");
    }
    warned = spool.share() > (warned ? NEARLY_FULL / 2 : NEARLY_FULL);
  }

  private void append(List<byte[]> frames) throws IOException {
    spool.append(Stream.concat(unwritten.stream(), frames.stream()).toList());
    unwritten.clear();
  }

  private List<Reject> loss() {
    Instant since = fullSince;
    return since == null
        ? List.of()
        : List.of(
            new Reject(
                "the agent's spool",
                "it was full from "
                    + since
                    + " to "
                    + Instant.now().truncatedTo(ChronoUnit.MILLIS)
                    + ", so the samples of that time are lost",
                ByteBuffer.allocate(0)));
  }

  private void refuse(int frames, String why) {
    refused.addAndGet(frames);
    if (fullSince == null || System.nanoTime() - reported > REPEAT.toNanos()) {
      fullSince = fullSince == null ? Instant.now().truncatedTo(ChronoUnit.MILLIS) : fullSince;
      reported = System.nanoTime();
      messages.error(
          "SAMPLES ARE BEING LOST since "
              + fullSince
              + ": cannot write to the spool "
              + spool.folder()
              + ", as "
              + why
              + ". What it holds is kept. Bring Kafka within reach, or make room");
    }
  }

  /** The frame that ends a recording is small, and may pass the limit. */
  private void finish() {
    if (open != null) {
      Frame end =
          new Frame(open.recording(), open.series(), open.sequence() + 1, true, List.of(), loss());
      byte[] last = FrameCodec.encode(end);
      open = null;
      try {
        append(List.of(last));
        listener.accept(end);
      } catch (IOException e) {
        unwritten.add(last);
      }
    }
  }

  /**
   * By stream, the samples of one channel that are on the disk or in Kafka, short gaps included.
   */
  public Map<String, Long> accepted() {
    return new TreeMap<>(accepted);
  }

  /** How many slices found no room. */
  public long refused() {
    return refused.get();
  }

  /** Whether the latest slice found none. */
  public boolean isFull() {
    return fullSince != null;
  }

  /** Whether a source that can wait may go on. */
  public boolean isKeepingUp() {
    return queue.isEmpty() && (spool.share() < NEARLY_FULL || spool.waiting() == 0);
  }

  /** Returns when all that was added has been written. */
  @Override
  public void close() throws IOException {
    put(CLOSE);
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("Cannot close the spool: interrupted");
    }
  }
}
