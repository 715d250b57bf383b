package io.myolake.engine.internal;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElseGet;

import io.myolake.engine.internal.table.ContractionTables;
import io.myolake.engine.internal.table.RecordingTables;
import io.myolake.engine.internal.table.StreamContext;
import io.myolake.engine.internal.table.StreamResult;
import io.myolake.jobs.recording.KnownRecipes;
import io.myolake.jobs.state.Bytes;
import io.myolake.schemas.Block;
import io.myolake.schemas.Frame;
import io.myolake.schemas.Limits;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.internal.SequenceRanges;
import io.myolake.signal.contraction.Contraction;
import io.myolake.signal.contraction.Fusion;
import io.myolake.signal.contraction.Listener;
import io.myolake.signal.recipe.Recipe;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Takes the frames of one recording. Each is stored when it first arrives, and processed when its
 * turn comes. After the last, only what tells a duplicate from other content is kept.
 */
public final class RecordingEngine {
  /**
   * The version that {@link #write} writes. It covers the state of {@code signal} too. Version 2
   * names its steps, 3 has further recipes, and 4 the windows that models look back on.
   */
  public static final int VERSION = 5;

  private static final long UNKNOWN = Long.MAX_VALUE;
  private static final int MOST_HOLES = 1024;

  private long series;

  /** The digest of a file, or the start of a live recording. */
  private final String identity;

  /** That start, once a frame has shown it. It is quicker to compare than its text. */
  private @Nullable Instant start;

  private final SequenceRanges stored = new SequenceRanges();
  private final FrameReorderBuffer reorderer = new FrameReorderBuffer();
  private final Map<String, StreamEngine> streams = new LinkedHashMap<>();

  /** The same recording under its study's further recipes, by their ids, while it is open. */
  private final Map<String, RecordingEngine> others = new TreeMap<>();

  private PoseAndTemperature sensors = new PoseAndTemperature();
  private long lastSequence = UNKNOWN;

  /** Null once the last frame has been processed, or the recording has been given up. */
  private @Nullable Recipe recipe;

  /** Null likewise. */
  private @Nullable RecordingSteps steps;

  private RecordingEngine(long series, String identity, @Nullable Recipe recipe) {
    this.series = series;
    this.identity = identity;
    this.recipe = recipe;
  }

  /** Starts a recording from the first of its frames to arrive, which must then be accepted. */
  public static RecordingEngine begin(Frame frame, Recipe recipe) {
    RecordingEngine state =
        new RecordingEngine(frame.series(), identity(frame.recording()), recipe);
    state.steps = new RecordingSteps(frame.recording(), recipe);
    return state;
  }

  /** Before its first frame, lets it give the rows of one more recipe. */
  void alsoUnder(Frame first, Recipe other) {
    others.put(other.id(), begin(first, other));
  }

  /** The numbering that its frames belong to. */
  long series() {
    return series;
  }

  /** One whose frames are only stored, and wait for reprocessing. It has none yet. */
  static RecordingEngine closed(Recording recording, long series) {
    return new RecordingEngine(series, identity(recording), null);
  }

  private static String identity(Recording recording) {
    return requireNonNullElseGet(recording.content(), recording.start()::toString);
  }

  private boolean isOf(Recording recording) {
    if (recording.content() == null && recording.start().equals(start)) {
      return true;
    }
    boolean same = identity(recording).equals(identity);
    start = same && recording.content() == null ? recording.start() : start;
    return same;
  }

  /** The numbers of the frames that it drops as duplicates. They change when a file is damaged. */
  SequenceRanges stored() {
    return stored;
  }

  /** Whether it has taken a frame of this number. */
  public boolean has(Frame frame) {
    return stored.contains(frame.sequence());
  }

  /** Whether it still processes frames. */
  public boolean isOpen() {
    return recipe != null;
  }

  /**
   * Takes and processes a frame, which the caller then stores, or drops it as a duplicate, or gives
   * the reason to refuse it.
   */
  public Optional<String> accept(Frame frame, FrameOutput output) {
    if (!isOf(frame.recording())) {
      return Optional.of("Other content is already stored under this recording's name");
    }
    if (recipe == null && stored.end() == 0) {
      // With no frame of it left, there is no numbering to keep to.
      series = frame.series();
    }
    if (frame.series() != series) {
      boolean sameFile =
          frame.recording().content() != null && lastSequence != UNKNOWN && stored.isUnbroken();
      return sameFile
          ? Optional.empty()
          : Optional.of("Frames of another series are already stored under this recording's name");
    }
    if (stored.contains(frame.sequence())) {
      return Optional.empty();
    }
    Optional<String> refusal = check(frame);
    if (refusal.isPresent()) {
      return refusal;
    }
    stored.add(frame.sequence());
    others.forEach((id, other) -> other.accept(frame, output.ofOtherRecipe(id)));
    lastSequence = frame.last() ? frame.sequence() : lastSequence;

    if (recipe != null && !reorderer.isLate(frame)) {
      for (Block block : frame.blocks()) {
        if (!streams.containsKey(block.stream().name())) {
          StreamEngine stream = new StreamEngine(block.stream(), recipe);
          streams.put(stream.name(), stream);
          stream.announce(frame.recording(), requireNonNull(steps), output);
        }
      }
      reorderer.add(frame, next -> processOrGiveUp(next, output));
      if (recipe == null) {
        stopWaiting(output);
      }
    } else {
      output.rows().add(RecordingTables.LATE_FRAMES, frame);
    }
    return Optional.empty();
  }

  private Optional<String> check(Frame frame) {
    if (frame.sequence() > lastSequence || (frame.last() && frame.sequence() < stored.end())) {
      return Optional.of(
          "Invalid frame "
              + frame.sequence()
              + ": no frame may follow the one that ends its recording");
    }
    if (stored.holesWith(frame.sequence()) > MOST_HOLES) {
      return Optional.of(
          "Invalid frame "
              + frame.sequence()
              + ": its recording would have more than the limit of "
              + MOST_HOLES
              + " holes");
    }
    int count = streams.size();
    for (Block block : frame.blocks()) {
      StreamEngine stream = streams.get(block.stream().name());
      if (stream == null) {
        count++;
      } else if (!stream.isDescribedBy(block)) {
        return Optional.of(
            "Invalid stream \""
                + stream.name()
                + "\": its rate, unit or channels differ from those of earlier frames");
      } else if (!reorderer.isLate(frame) && stream.overlaps(block)) {
        return Optional.of(
            "Invalid block from sample "
                + block.firstSample()
                + ": earlier frames hold those samples");
      }
    }
    return count > Limits.STREAMS
        ? Optional.of("Invalid recording of " + count + " streams: the limit is " + Limits.STREAMS)
        : Optional.empty();
  }

  /**
   * A frame that arithmetic cannot cope with would otherwise stop the job for all subjects, at
   * every restart.
   */
  private void processOrGiveUp(Frame frame, FrameOutput output) {
    Recipe current = recipe;
    if (current == null) {
      output.rows().add(RecordingTables.LATE_FRAMES, frame);
      return;
    }
    try {
      process(frame, output);
    } catch (ArithmeticException
        | DateTimeException
        | IndexOutOfBoundsException
        | NegativeArraySizeException e) {
      output.unprocessed(
          frame.recording().id(),
          "frame " + frame.sequence(),
          current.id(),
          "Cannot process the frame: "
              + e
              + ". It and those after it are stored, without features");
      output.rows().add(RecordingTables.LATE_FRAMES, frame);
      giveUp();
    }
  }

  private void predict(FrameOutput output) {
    Function<String, @Nullable WindowHistory> histories =
        name ->
            Optional.ofNullable(streams.get(name))
                .map(StreamEngine::predictions)
                .map(own -> own.history)
                .orElse(null);
    for (StreamEngine stream : streams.values()) {
      Optional.ofNullable(stream.predictions()).ifPresent(own -> own.endFrame(histories, output));
    }
    for (StreamEngine stream : streams.values()) {
      Optional.ofNullable(stream.predictions()).ifPresent(StreamPredictions::forget);
    }
  }

  private void process(Frame frame, FrameOutput output) {
    RecordingId id = frame.recording().id();
    RecordingSteps own = requireNonNull(steps);
    // Motion and temperature come first, since the frame's other streams need them.
    frame.blocks().forEach(sensors::accept);
    for (Block block : frame.blocks()) {
      requireNonNull(streams.get(block.stream().name()))
          .process(frame.recording(), block, sensors, own, output);
    }
    predict(output);
    Function<String, StreamContext> contexts =
        name -> requireNonNull(streams.get(name)).context(id);
    own.all().forEach(step -> step.endFrame(contexts, output.rows()));
    // Until a stream with windows has begun, any pose may still be asked for.
    long earliest = Long.MAX_VALUE;
    Map<String, Listener> listeners = new LinkedHashMap<>();
    for (StreamEngine stream : streams.values()) {
      earliest = Math.min(earliest, stream.earliestPose().orElse(Long.MAX_VALUE));
      stream.listener().ifPresent(listener -> listeners.put(stream.name(), listener));
    }
    sensors.forgetBefore(earliest == Long.MAX_VALUE ? Long.MIN_VALUE : earliest);
    BiConsumer<String, Contraction> contractions =
        (name, contraction) ->
            output
                .rows()
                .add(
                    ContractionTables.CONTRACTIONS,
                    new StreamResult<>(contexts.apply(name), contraction));
    Fusion.advance(listeners, contractions);
    if (frame.last()) {
      Fusion.finish(listeners, contractions);
      own.all().forEach(step -> step.finish(contexts, output.rows()));
      Instant end =
          streams.values().stream()
              .map(StreamEngine::end)
              .max(Comparator.naturalOrder())
              .orElse(Instant.EPOCH);
      streams.values().forEach(stream -> stream.finish(id, end, output.rows()));
      giveUp();
    }
  }

  /**
   * Frees all but what tells a duplicate. Frames that still come are stored, and wait for
   * reprocessing.
   */
  public void giveUp() {
    streams.clear();
    others.clear();
    sensors = new PoseAndTemperature();
    recipe = null;
    steps = null;
  }

  /** Whether frames wait for a missing one. */
  public boolean isWaiting() {
    return reorderer.isWaiting();
  }

  /**
   * Takes the missing frames for gaps. One that still turns up is stored, but gives no features.
   */
  public void stopWaiting(FrameOutput output) {
    others.forEach((id, other) -> other.stopWaiting(output.ofOtherRecipe(id)));
    reorderer.releaseAll(frame -> processOrGiveUp(frame, output));
  }

  /** Writes the state, in {@link #VERSION}. */
  public void write(DataOutput out) throws IOException {
    out.writeLong(series);
    Bytes.writeText(out, identity);
    Bytes.writeOptional(out, recipe == null ? null : recipe.toString());
    out.writeLong(lastSequence);
    stored.write(out);
    reorderer.write(out);
    sensors.write(out);
    out.writeInt(streams.size());
    for (StreamEngine stream : streams.values()) {
      stream.write(out);
    }
    if (steps != null) {
      steps.write(out);
    }
    out.writeInt(others.size());
    for (Map.Entry<String, RecordingEngine> other : others.entrySet()) {
      out.writeUTF(other.getKey());
      other.getValue().write(out);
    }
  }

  /** Reads state of any version from 1 to {@link #VERSION}. */
  public static RecordingEngine read(int version, DataInput in) throws IOException {
    long series = in.readLong();
    String identity = Bytes.readText(in);
    String settings = Bytes.readOptional(in);
    RecordingEngine state =
        new RecordingEngine(series, identity, settings == null ? null : KnownRecipes.of(settings));
    state.lastSequence = in.readLong();
    state.stored.read(in);
    state.reorderer.read(in);
    state.sensors.read(in);
    for (int count = in.readInt(); count > 0; count--) {
      StreamEngine stream = StreamEngine.read(version, in, requireNonNull(state.recipe));
      state.streams.put(stream.name(), stream);
    }
    if (state.recipe != null) {
      state.steps =
          RecordingSteps.read(
              version,
              in,
              state.recipe,
              state.streams.values().stream().map(StreamEngine::info).toList());
    }
    for (int count = version < 3 ? 0 : in.readInt(); count > 0; count--) {
      state.others.put(in.readUTF(), read(version, in));
    }
    return state;
  }
}
