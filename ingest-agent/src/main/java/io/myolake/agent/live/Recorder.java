package io.myolake.agent.live;

import static java.util.Objects.requireNonNull;

import io.myolake.agent.source.Source;
import io.myolake.schemas.Block;
import io.myolake.schemas.Micros;
import io.myolake.schemas.Recording;
import io.myolake.schemas.Reject;
import io.myolake.settings.Numbers;
import java.io.Closeable;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Cuts what a device sends into the slices of a recording. A recording outlasts a lost connection,
 * which becomes a gap. It ends when the streams or the session change, when the computer's date is
 * set, or after a long silence. One thread feeds it; any may read its counts or stop it.
 */
public final class Recorder implements Closeable {
  private static final int MOST_STREAMS = 64;
  private static final int REJECTED_BYTES = 1 << 14;
  private static final int MOST_REJECTS = 100;
  private static final double TAKEN_OFF = 600;

  /** The least and the most time between two frames, as shares of their length. */
  private static final double SHORTEST = 0.25;

  private static final double LONGEST = 1.25;
  private static final Duration DATE_STEP = Duration.ofSeconds(1);

  final double frameSeconds;
  final Messages messages;
  private final Situation situation;
  private final HostClock clock;
  private final Outlet outlet;
  private final Map<String, Feed> feeds = new LinkedHashMap<>();
  private final List<Reject> rejects = new ArrayList<>();
  private final AtomicLong packets = new AtomicLong();
  private final AtomicLong lostPackets = new AtomicLong();
  private final AtomicLong rejectedBytes = new AtomicLong();
  private int keptBytes;
  private long unkeptBytes;
  private @Nullable String device;
  private volatile @Nullable Recording recording;

  /** The date at the steady clock's zero. */
  private Instant origin = Instant.EPOCH;

  private double lastCut;
  private volatile double firstPacket = Double.NaN;
  private volatile double lastPacket = Double.NaN;
  private volatile boolean stopped;

  public Recorder(
      Situation situation, Duration frame, HostClock clock, Outlet outlet, Messages messages) {
    this.situation = situation;
    this.clock = clock;
    this.outlet = outlet;
    this.messages = messages;
    frameSeconds = Numbers.seconds(frame);
  }

  /** The host's time. */
  public double now() {
    return clock.steady();
  }

  /** The time in each frame. */
  public double frameSeconds() {
    return frameSeconds;
  }

  /** Where the driver reports. */
  public Messages messages() {
    return messages;
  }

  /** Names the kind of device for the recordings that begin from now on. */
  public void device(String kind) {
    device = kind;
  }

  /** The feed of this shape. If one of its streams has had another, a new recording begins. */
  public Feed feed(Feed.Shape shape) {
    Feed known = feeds.get(shape.name());
    if (known != null && known.shape.equals(shape)) {
      return known;
    }
    Set<String> names =
        shape.taps().stream().map(tap -> tap.stream().name()).collect(Collectors.toSet());
    List<Feed> outdated =
        feeds.values().stream()
            .filter(
                feed ->
                    feed.shape.taps().stream().anyMatch(tap -> names.contains(tap.stream().name())))
            .toList();
    if (!outdated.isEmpty()) {
      end("the device's streams have changed");
      feeds.values().removeAll(outdated);
    }
    if (names.size() + feeds.values().stream().mapToInt(feed -> feed.shape.taps().size()).sum()
        > MOST_STREAMS) {
      throw new IllegalArgumentException(
          "it has more than the limit of " + MOST_STREAMS + " streams");
    }
    Feed feed = new Feed(shape, this);
    feeds.put(shape.name(), feed);
    return feed;
  }

  /**
   * Takes a device's own marker, at a time of the host. Samples that are in a frame already keep
   * their marks.
   *
   * @param kind {@link Mark#EVENT}, or {@link Mark#LABEL} for one that lasts until the next
   */
  public void mark(String kind, String text, double time) {
    situation.markAt(kind, text, Micros.after(clock.wall(), Math.min(0, time - now())));
  }

  /** Keeps bytes that cannot be read. Those past a limit for each frame are only counted. */
  public void reject(String reason, byte[] bytes) {
    rejectedBytes.addAndGet(bytes.length);
    int kept =
        rejects.size() < MOST_REJECTS ? Math.min(bytes.length, REJECTED_BYTES - keptBytes) : 0;
    if (kept > 0) {
      rejects.add(
          new Reject(
              "received at " + clock.wall().truncatedTo(ChronoUnit.MILLIS),
              reason,
              ByteBuffer.wrap(Arrays.copyOf(bytes, kept))));
    }
    keptBytes += kept;
    unkeptBytes += bytes.length - kept;
  }

  /** Does what is due. The driver calls it whenever it has read, or has waited in vain. */
  public void tick() {
    double now = now();
    feeds.values().forEach(feed -> feed.sequencer.tick(now));
    Recording current = recording;
    if (current == null || !isDue(now)) {
      return;
    }
    cut();
    if (!situation.isIn(current)) {
      end("another session begins");
    } else if (Duration.between(dateOf(now()), clock.wall()).abs().compareTo(DATE_STEP) > 0) {
      end("this computer has slept, or its date has been set");
    } else if (now - lastPacket > TAKEN_OFF) {
      end("the device has been silent for " + Math.round(TAKEN_OFF / 60) + " minutes");
      situation.tookOff();
    }
  }

  /**
   * Frames end at multiples of their length in samples, as windows do, so that those do not wait
   * for the next frame.
   */
  private boolean isDue(double now) {
    Feed fastest = null;
    for (Feed feed : feeds.values()) {
      fastest = fastest == null || feed.rate > fastest.rate ? feed : fastest;
    }
    return now - lastCut >= LONGEST * frameSeconds
        || (fastest != null
            && now - lastCut >= SHORTEST * frameSeconds
            && fastest.hasFilledFrame());
  }

  private Instant dateOf(double steady) {
    return Micros.after(origin, steady);
  }

  /** Begins a recording at a time of the host, unless one is open. */
  void open(double start) {
    lastPacket = now();
    if (recording == null) {
      firstPacket = Double.isNaN(firstPacket) ? lastPacket : firstPacket;
      origin = clock.wall().minus(Math.round(now() * 1e6), ChronoUnit.MICROS);
      Recording begun = situation.begin(dateOf(start), device);
      recording = begun;
      lastCut = lastPacket;
      messages.say(
          "Recording "
              + begun.id().name()
              + " of subject "
              + begun.id().subject()
              + ", session "
              + begun.id().session());
    }
  }

  void count(long received, long lost) {
    packets.addAndGet(received);
    lostPackets.addAndGet(lost);
  }

  /** Ends a slice. */
  void cut() {
    Recording current = recording;
    if (current == null) {
      return;
    }
    lastCut = now();
    List<Block> blocks =
        feeds.values().stream()
            .flatMap(feed -> feed.cut(this::dateOf).stream())
            .map(situation::mark)
            .toList();
    if (unkeptBytes > 0) {
      rejects.add(
          new Reject(
              "received up to " + clock.wall().truncatedTo(ChronoUnit.MILLIS),
              unkeptBytes
                  + " more bytes could not be read, and are past the limit of what a frame keeps",
              ByteBuffer.allocate(0)));
    }
    if (!blocks.isEmpty() || !rejects.isEmpty()) {
      outlet.add(current, new Source.Slice(blocks, List.copyOf(rejects)));
    }
    rejects.clear();
    keptBytes = 0;
    unkeptBytes = 0;
  }

  private void end(@Nullable String reason) {
    feeds.values().forEach(feed -> feed.sequencer.flush());
    if (recording != null) {
      cut();
      outlet.end();
      feeds.values().forEach(Feed::endRecording);
      recording = null;
      if (reason != null) {
        messages.say("The recording ends: " + reason);
      }
    }
  }

  /** Asks the driver to return. */
  public void stop() {
    stopped = true;
  }

  /** Whether the driver has been asked to return. */
  public boolean isStopped() {
    return stopped;
  }

  /**
   * What has come so far.
   *
   * @param seconds since the first sample; NaN before it
   * @param silence seconds since the latest, likewise
   */
  public record Progress(
      @Nullable Recording recording,
      double seconds,
      double silence,
      long packets,
      long lostPackets,
      long rejectedBytes) {}

  /** Any thread may ask. */
  public Progress progress() {
    return new Progress(
        recording,
        now() - firstPacket,
        now() - lastPacket,
        packets.get(),
        lostPackets.get(),
        rejectedBytes.get());
  }

  /** Passes on a slice that has been cut elsewhere, at a time of its own. */
  void pass(Function<Recording, Source.Slice> slice, BiFunction<Situation, Block, Block> marking) {

    open(now());
    Recording current = requireNonNull(recording);
    Source.Slice made = slice.apply(current);
    outlet.add(
        current,
        new Source.Slice(
            made.blocks().stream().map(block -> marking.apply(situation, block)).toList(),
            made.rejects()));
  }

  /** Ends the recording, with all that has come. */
  @Override
  public void close() {
    end(null);
  }
}
