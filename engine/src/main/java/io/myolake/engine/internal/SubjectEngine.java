package io.myolake.engine.internal;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.myolake.engine.internal.batch.RowSink;
import io.myolake.engine.internal.table.RecordingTables;
import io.myolake.schemas.Frame;
import io.myolake.schemas.internal.RecordingFacts;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Takes a subject's frames in the order in which they arrive, and gives each to its recording. It
 * holds nothing but its {@link SubjectState}.
 */
public final class SubjectEngine {
  /**
   * The recordings of one subject that may be open at once. One more, and the longest silent is
   * given up.
   */
  public static final int MOST_OPEN = 32;

  /** How long frames wait for a missing one, by the arrival of the subject's later frames. */
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  private final SubjectState state;

  /**
   * What has become of a frame. With neither part, it was a duplicate.
   *
   * @param number its place among the subject's frames, under which the caller must store it
   * @param refusal why it was not taken
   */
  public record Verdict(OptionalLong number, Optional<String> refusal) {}

  public SubjectEngine(SubjectState state) {
    this.state = state;
  }

  /**
   * Only a frame that is to be stored changes the state, so the frames table is enough to make the
   * same state again.
   */
  public Verdict accept(
      Frame frame, Instant arrival, RecordingStart.Lookup starts, RowSink rows, LiveModels models)
      throws IOException {
    String key = SubjectState.key(frame.recording().id());
    RecordingEngine recording = state.recordings().get(key);
    boolean begins = recording == null;
    if (recording == null) {
      recording = begin(frame, starts.of(frame.recording()), rows);
    }
    FrameOutput output =
        new FrameOutput(rows, arrival, new HistoryChanges(state.histories()::get), models);
    boolean known = recording.has(frame);
    Optional<String> refusal = recording.accept(frame, output);
    if (known || !recording.has(frame)) {
      return new Verdict(OptionalLong.empty(), refusal);
    }
    long number = state.count(SubjectState.FRAMES);
    state.counters().put(SubjectState.FRAMES, number + 1);
    if (!recording.isWaiting()) {
      state.waiting().remove(key);
    } else if (state.waiting().get(key) == null) {
      state.waiting().put(key, arrival.toEpochMilli());
    }
    if (recording.isOpen()) {
      state.open().put(key, number);
    }
    state.keep(key, recording);
    stopWaiting(arrival.minus(PATIENCE).toEpochMilli(), output);
    if (begins) {
      limitOpen(output);
    }
    output.histories().changed().forEach(state.histories()::put);
    return new Verdict(OptionalLong.of(number), refusal);
  }

  /** Starts a recording from the first of its frames to arrive, and gives its row. */
  private RecordingEngine begin(Frame frame, RecordingStart start, RowSink rows) {
    String series = SeriesKeys.of(frame.recording());
    RecordingStart.Earlier earlier = start.earlier();
    RecordingStart.Learned learned = start.learned();
    // A recording that is begun again must not take over what was learned after it.
    if (learned != null
        && !learned.id().equals(state.handovers().get(series))
        && (earlier == null || earlier.basis().equals(learned.basis()))) {
      state.handovers().put(series, learned.id());
      state.bases().put(series, learned.basis());
      if (learned.id().startsWith(RecordingStart.Learned.WHOLE)) {
        state.histories().removeIf(key -> key.startsWith(series));
      }
      learned.histories().forEach(state.histories()::put);
    }
    long arrival =
        Math.max(
            state.count(SubjectState.ARRIVALS),
            earlier == null ? start.leastArrival() : earlier.arrival());
    String basis = requireNonNullElse(state.bases().get(series), SeriesKeys.NO_BASIS);
    String recipe = start.recipe().id();
    rows.add(
        RecordingTables.RECORDINGS,
        new RecordingTables.RecordingRow(
            RecordingFacts.withOtherRecipes(
                RecordingFacts.withoutOwn(frame.recording()),
                start.others().stream().map(Recipe::id).toList()),
            recipe,
            arrival,
            basis));
    state.raise(SubjectState.ARRIVALS, arrival + 1);
    state.bases().put(series, SeriesKeys.basisAfter(basis, frame.recording().id(), recipe));
    RecordingEngine recording = RecordingEngine.begin(frame, start.recipe());
    start.others().forEach(other -> recording.alsoUnder(frame, other));
    return recording;
  }

  private void stopWaiting(long since, FrameOutput output) {
    Set<String> overdue = new TreeSet<>();
    for (Map.Entry<String, Long> entry : state.waiting().entries()) {
      if (entry.getValue() < since) {
        overdue.add(entry.getKey());
      }
    }
    for (String key : overdue) {
      RecordingEngine recording = requireNonNull(state.recordings().get(key));
      recording.stopWaiting(output);
      state.waiting().remove(key);
      state.keep(key, recording);
    }
  }

  private void limitOpen(FrameOutput output) {
    NavigableMap<Long, String> byLatest = new TreeMap<>();
    state.open().entries().forEach(entry -> byLatest.put(entry.getValue(), entry.getKey()));
    if (byLatest.size() > MOST_OPEN) {
      String key = byLatest.firstEntry().getValue();
      RecordingEngine recording = requireNonNull(state.recordings().get(key));
      recording.stopWaiting(output);
      recording.giveUp();
      state.keep(key, recording);
    }
  }
}
