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
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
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

  private final Spool spool;
  private final Messages messages;
  private final Consumer<Frame> listener;
  private final BlockingQueue<Task> queue;
  private final List<Band> bands;
  private final Task closing;
  private final Duration tick;
  private final Thread thread = new Thread(this::work, "myolake-spool");
  private final Map<String, Long> accepted = new ConcurrentHashMap<>();
  private final AtomicLong refused = new AtomicLong();

  /** Frames that are numbered but not yet written, and their bytes. */
  private final List<Frame> staged = new ArrayList<>();

  private final List<byte[]> encoded = new ArrayList<>();

  private long stagedBytes;
  private final Set<Band> stagedBands = new HashSet<>();

  /** Ends of recordings for which the disk had no room. */
  private final List<byte[]> unwritten = new ArrayList<>();

  private volatile @Nullable Instant fullSince;
  private long reported;
  private boolean warned;

  /** Without a slice, it ends the band's recording. */
  private record Task(Band band, @Nullable Recording recording, Source.@Nullable Slice slice) {}

  /** One device's recordings, one after the other. */
  private final class Band implements Outlet {
    /** The latest frame that was accepted, until its recording has ended. */
    @Nullable Frame open;

    /** The same with those that are staged. */
    @Nullable Frame latest;

    /** Since when its slices have been refused. */
    @Nullable Instant lostSince;

    @Override
    public void add(Recording recording, Source.Slice slice) {
      put(new Task(this, recording, slice));
    }

    @Override
    public void end() {
      put(new Task(this, null, null));
    }
  }

  /** First ends the recording that a killed agent has left open. */
  public SpoolWriter(Spool spool, Messages messages) throws IOException {
    this(spool, messages, frame -> {});
  }

  /** The same, with one who hears of each frame that is accepted. */
  public SpoolWriter(Spool spool, Messages messages, Consumer<Frame> listener) throws IOException {
    this(spool, messages, listener, 1, Duration.ZERO);
  }

  /**
   * The same for a gateway of several bands, no two of which have the same subject and placement.
   * It forces their frames to the disk at most once a tick.
   */
  public SpoolWriter(
      Spool spool, Messages messages, Consumer<Frame> listener, int count, Duration tick)
      throws IOException {
    this.listener = listener;
    this.tick = tick;
    this.spool = spool;
    this.messages = messages;
    queue = new ArrayBlockingQueue<>(QUEUE * count);
    bands = Stream.generate(Band::new).limit(count).toList();
    closing = new Task(new Band(), null, null);
    List<Frame> ends = new ArrayList<>();
    for (Frame latest : spool.unended().orElse(List.of())) {
      messages.warn(
          "The agent did not stop in order. Its recording "
              + latest.recording().id().name()
              + " ends with the last frame that was accepted");
      ends.add(end(latest, List.of()));
    }
    finish(ends);
    thread.start();
  }

  /** That of one band, from 0. The writer itself is the first. */
  public Outlet outlet(int band) {
    return bands.get(band);
  }

  @Override
  public void add(Recording recording, Source.Slice slice) {
    outlet(0).add(recording, slice);
  }

  @Override
  public void end() {
    outlet(0).end();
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
      for (Task task = queue.take(); !task.equals(closing); task = queue.take()) {
        if (task.recording == null || task.slice == null) {
          commit();
          finish(task.band);
        } else {
          stage(task.band, task.recording, task.slice);
        }
        // Frames that have queued up are forced to the disk together, so that a slow one catches
        // up.
        if (queue.isEmpty()) {
          long next = System.nanoTime() + tick.toNanos();
          commit();
          TimeUnit.NANOSECONDS.sleep(next - System.nanoTime());
        }
      }
      commit();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void stage(Band band, Recording recording, Source.Slice slice) {
    Frame before = band.latest;
    List<Reject> rejects = new ArrayList<>(slice.rejects());
    rejects.addAll(stagedBands.contains(band) ? List.of() : loss(band));
    Frame frame =
        new Frame(
            recording,
            before == null ? UUID.randomUUID().getLeastSignificantBits() : before.series(),
            before == null ? 0 : before.sequence() + 1,
            false,
            slice.blocks(),
            rejects);
    byte[] bytes = FrameCodec.encode(frame);
    long size = bytes.length + stagedBytes;
    if (!staged.isEmpty() && (size > MOST_STAGED_BYTES || !spool.fits(size))) {
      commit();
      stage(band, recording, slice);
    } else if (spool.fits(size) || spool.waiting() == 0) {
      staged.add(frame);
      encoded.add(bytes);
      stagedBytes = size;
      stagedBands.add(band);
      band.latest = frame;
    } else {
      refuse(Set.of(band), 1, "it has reached --spool-limit");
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
      stagedBands.forEach(band -> band.latest = band.open);
      refuse(stagedBands, staged.size(), String.valueOf(e.getMessage()));
    }
    staged.clear();
    encoded.clear();
    stagedBands.clear();
    stagedBytes = 0;
  }

  private void accept() {
    staged.forEach(listener);
    for (Band band : stagedBands) {
      band.open = band.latest;
      band.lostSince = null;
    }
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
    List<byte[]> all = new ArrayList<>(unwritten);
    if (bands.size() > 1 && spool.beginsFile()) {
      // Older files may go, and the next start must find what a kill leaves open. The job drops
      // these as duplicates.
      bands.stream()
          .map(band -> band.open)
          .filter(Objects::nonNull)
          .forEach(
              open ->
                  all.add(
                      FrameCodec.encode(
                          new Frame(
                              open.recording(),
                              open.series(),
                              open.sequence(),
                              false,
                              List.of(),
                              List.of()))));
    }
    all.addAll(frames);
    spool.append(all, bands.size() > 1 ? SpoolFile.SHARED_VERSION : SpoolFile.VERSION);
    unwritten.clear();
  }

  private static List<Reject> loss(Band band) {
    Instant since = band.lostSince;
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

  private void refuse(Set<Band> losers, int frames, String why) {
    refused.addAndGet(frames);
    losers.stream()
        .filter(band -> band.lostSince == null)
        .forEach(band -> band.lostSince = Instant.now().truncatedTo(ChronoUnit.MILLIS));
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

  private void finish(Band band) {
    Frame open = band.open;
    band.open = null;
    band.latest = null;
    if (open != null) {
      finish(List.of(end(open, loss(band))));
    }
  }

  private static Frame end(Frame latest, List<Reject> rejects) {
    return new Frame(
        latest.recording(), latest.series(), latest.sequence() + 1, true, List.of(), rejects);
  }

  /** The frames that end recordings are small, and may pass the limit. */
  private void finish(List<Frame> ends) {
    List<byte[]> bytes = ends.stream().map(FrameCodec::encode).toList();
    try {
      if (!ends.isEmpty()) {
        append(bytes);
        ends.forEach(listener);
      }
    } catch (IOException e) {
      unwritten.addAll(bytes);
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
    return queue.size() < bands.size() && (spool.share() < NEARLY_FULL || spool.waiting() == 0);
  }

  /** Returns when all that was added has been written. */
  @Override
  public void close() throws IOException {
    put(closing);
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("Cannot close the spool: interrupted");
    }
  }
}
