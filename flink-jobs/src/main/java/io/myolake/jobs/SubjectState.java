package io.myolake.jobs;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.myolake.jobs.recording.Handover;
import io.myolake.jobs.recording.Histories;
import io.myolake.jobs.recording.HistoryFormat;
import io.myolake.jobs.recording.Output;
import io.myolake.jobs.recording.Predicting;
import io.myolake.jobs.recording.RecordingFormat;
import io.myolake.jobs.recording.RecordingState;
import io.myolake.jobs.recording.Series;
import io.myolake.jobs.state.FormatSerializer;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.internal.damage.FramesLeft;
import io.myolake.lakehouse.internal.damage.Loss;
import io.myolake.lakehouse.write.Origin;
import io.myolake.lakehouse.write.Rows;
import io.myolake.schemas.Frame;
import io.myolake.schemas.Micros;
import io.myolake.schemas.RecordingId;
import io.myolake.signal.correction.History;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.State;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.base.LongSerializer;
import org.apache.flink.api.common.typeutils.base.StringSerializer;
import org.apache.flink.streaming.api.operators.KeyContext;
import org.jspecify.annotations.Nullable;

/**
 * All that the live job keeps of the subject whose message it is processing, and how a frame
 * changes it.
 */
final class SubjectState {
  /**
   * The recordings of one subject that may be open at once. One more, and the longest silent is
   * given up.
   */
  static final int MOST_OPEN = 32;

  /** How long frames wait for a missing one, by the timestamps of the subject's later frames. */
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  /** What a band's recording and history take as objects. */
  private static final int USUAL_BYTES = 300_000;

  private final WriteBack<RecordingState> recordings;

  /** What correction knows of the subject, which outlives recordings. */
  private final WriteBack<History> histories;

  /** The recordings with frames that wait, and since when. */
  private final MapState<String, Long> waiting;

  /**
   * The recordings that have not ended, and the number of each one's latest frame among the
   * subject's.
   */
  private final MapState<String, Long> open;

  /** For each series, the basis of its next recording. */
  private final MapState<String, String> bases;

  /** For each series, the id of the handover that was last taken over. */
  private final MapState<String, String> handovers;

  /** For each log, the start of the unbroken run of offsets in which the subject was last seen. */
  private final MapState<String, Long> runs;

  /** The closed recordings of which a file that could not be read may have more frames. */
  private final MapState<String, Long> unread;

  /** In microseconds, when the latest of the losses was found that it has taken into account. */
  private final ValueState<Long> repaired;

  private final ValueState<Long> arrivals;
  private final ValueState<Long> frames;

  /** Says how a recording is to begin. */
  interface Beginning {
    /** Its row, if an earlier run of the job has begun it. */
    @Nullable StoredRecording stored(RecordingId id) throws IOException;

    /** That of its row, or else the job's. */
    Recipe recipe(@Nullable StoredRecording stored) throws IOException;

    Optional<Handover> handover(Series series) throws IOException;
  }

  /** The state of recent subjects may take about so many bytes of the heap. */
  SubjectState(RuntimeContext context, KeyContext keys, long bytes) {
    int most = (int) (bytes / USUAL_BYTES);
    recordings =
        new WriteBack<>(
            map(context, "recordings", new FormatSerializer<>(new RecordingFormat())), keys, most);
    histories =
        new WriteBack<>(
            map(context, "histories", new FormatSerializer<>(new HistoryFormat())), keys, most);
    waiting = map(context, "waiting", LongSerializer.INSTANCE);
    open = map(context, "open", LongSerializer.INSTANCE);
    bases = map(context, "bases", StringSerializer.INSTANCE);
    handovers = map(context, "handovers", StringSerializer.INSTANCE);
    runs = map(context, "runs", LongSerializer.INSTANCE);
    unread = map(context, "unread", LongSerializer.INSTANCE);
    repaired = context.getState(new ValueStateDescriptor<>("repaired", LongSerializer.INSTANCE));
    arrivals = context.getState(new ValueStateDescriptor<>("arrivals", LongSerializer.INSTANCE));
    frames = context.getState(new ValueStateDescriptor<>("frames", LongSerializer.INSTANCE));
  }

  private static <T> MapState<String, T> map(
      RuntimeContext context, String name, TypeSerializer<T> values) {
    return context.getMapState(new MapStateDescriptor<>(name, StringSerializer.INSTANCE, values));
  }

  /** How many frames of the subject it has stored. */
  long frames() throws IOException {
    return requireNonNullElse(frames.value(), 0L);
  }

  /** Leaves out the numbers below this one, whose frames have been lost or cannot be read. */
  void skipTo(long number) throws IOException {
    if (number > frames()) {
      frames.update(number);
    }
  }

  /**
   * Notes the run of a message, and says whether messages of the subject may have been passed over
   * before it.
   */
  boolean enters(String log, long since) throws Exception {
    Long before = runs.get(log);
    if (before != null && before == since) {
      return false;
    }
    runs.put(log, since);
    return true;
  }

  /**
   * Stores and processes a frame, or drops it as a duplicate, or gives the reason to refuse it.
   * Only a frame that is stored changes anything, so the frames table is enough to make the same
   * state again.
   */
  Optional<String> accept(
      Frame frame, Origin origin, Beginning beginning, Rows rows, Predicting predicting)
      throws Exception {
    RecordingId id = frame.recording().id();
    String key = key(id);
    RecordingState recording = recordings.get(key);
    boolean begins = recording == null;
    if (recording == null) {
      recording = begin(frame, beginning, rows);
    }
    Output output = new Output(rows, new Histories(histories::get), predicting);
    boolean known = recording.has(frame);
    Optional<String> refusal = recording.accept(frame, output);
    if (known || !recording.has(frame)) {
      return refusal;
    }
    long number = frames();
    rows.frame(frame, origin, number);
    frames.update(number + 1);
    if (!recording.isWaiting()) {
      waiting.remove(key);
    } else if (!waiting.contains(key)) {
      waiting.put(key, origin.time().toEpochMilli());
    }
    if (recording.isOpen()) {
      open.put(key, number);
    }
    keep(key, recording);
    stopWaiting(origin.time().minus(PATIENCE).toEpochMilli(), output);
    if (begins) {
      limitOpen(output);
    }
    histories.putAll(output.histories().changed());
    return refusal;
  }

  private static String key(RecordingId id) {
    return id.session().length() + ":" + id.session() + "/" + id.name();
  }

  private void keep(String key, RecordingState recording) throws Exception {
    recordings.put(key, recording);
    if (!recording.isOpen()) {
      open.remove(key);
      waiting.remove(key);
    }
  }

  /** Starts a recording from the first of its frames to arrive, and writes its row. */
  private RecordingState begin(Frame frame, Beginning beginning, Rows rows) throws Exception {
    Series series = Series.of(frame.recording());
    StoredRecording stored = beginning.stored(frame.recording().id());
    Recipe recipe = beginning.recipe(stored);
    Handover handover = beginning.handover(series).orElse(null);
    // A recording that is begun again must not take over what was learned after it.
    if (handover != null
        && !handover.id().equals(handovers.get(series.key()))
        && (stored == null || stored.basis().equals(handover.basis()))) {
      handovers.put(series.key(), handover.id());
      bases.put(series.key(), handover.basis());
      histories.putAll(handover.histories());
    }
    long arrival =
        Math.max(requireNonNullElse(arrivals.value(), 0L), stored == null ? 0 : stored.arrival());
    String basis = requireNonNullElse(bases.get(series.key()), Series.NO_BASIS);
    rows.recording(frame.recording(), recipe.id(), arrival, basis);
    arrivals.update(arrival + 1);
    bases.put(series.key(), Series.basisAfter(basis, frame.recording().id(), recipe.id()));
    return RecordingState.begin(frame, recipe);
  }

  private void stopWaiting(long since, Output output) throws Exception {
    if (waiting.isEmpty()) {
      return;
    }
    Set<String> overdue = new TreeSet<>();
    for (Map.Entry<String, Long> entry : waiting.entries()) {
      if (entry.getValue() < since) {
        overdue.add(entry.getKey());
      }
    }
    for (String key : overdue) {
      RecordingState recording = requireNonNull(recordings.get(key));
      recording.stopWaiting(output);
      waiting.remove(key);
      keep(key, recording);
    }
  }

  private void limitOpen(Output output) throws Exception {
    NavigableMap<Long, String> byLatest = new TreeMap<>();
    for (Map.Entry<String, Long> entry : open.entries()) {
      byLatest.put(entry.getValue(), entry.getKey());
    }
    if (byLatest.size() > MOST_OPEN) {
      String key = byLatest.firstEntry().getValue();
      RecordingState recording = requireNonNull(recordings.get(key));
      recording.stopWaiting(output);
      recording.giveUp();
      keep(key, recording);
    }
  }

  /** Whether any frame of a recording has come through it. */
  boolean knows(RecordingId id) throws Exception {
    return recordings.get(key(id)) != null;
  }

  /** Takes lost frames again when they come, once. Each loss counts only the first time. */
  void lose(Collection<Loss> losses) throws Exception {
    long known = requireNonNullElse(repaired.value(), 0L);
    for (Loss loss : losses) {
      String key = key(requireNonNull(loss.recording()));
      RecordingState recording = recordings.get(key);
      long found = Micros.of(loss.found());
      if (found > known && recording != null) {
        recording.stored().remove(requireNonNull(loss.frames()).first(), loss.frames().end());
        recordings.put(key, recording);
      }
      repaired.update(Math.max(found, requireNonNullElse(repaired.value(), 0L)));
    }
  }

  /**
   * Ends the processing of a recording of which it lacks frames that were once stored. Its rows are
   * in the tables, and frames that still come wait for reprocessing.
   */
  void close(StoredRecording stored, Rows nowhere) throws Exception {
    String key = key(stored.id());
    RecordingState recording = recordings.get(key);
    if (recording == null) {
      recording = RecordingState.closed(stored.recording(), 0);
      arrivals.update(Math.max(requireNonNullElse(arrivals.value(), 0L), stored.arrival() + 1));
    }
    Output output = new Output(nowhere, new Histories(histories::get), Predicting.NONE);
    recording.stopWaiting(output);
    recording.giveUp();
    histories.putAll(output.histories().changed());
    keep(key, recording);
  }

  /**
   * Notes that a damaged file may have more frames of a closed recording. Correction has not
   * learned from those, so the next recordings of its series are stale.
   */
  void noteUnread(StoredRecording stored) throws Exception {
    unread.put(key(stored.id()), stored.arrival());
    bases.put(Series.of(stored.recording()).key(), "damaged");
  }

  boolean hasUnread() throws Exception {
    return !unread.isEmpty();
  }

  boolean isUnread(RecordingId id) throws Exception {
    return unread.contains(key(id));
  }

  /** Takes on the frames of such a recording that can be read by now. */
  void found(StoredRecording stored, FramesLeft left) throws Exception {
    String key = key(stored.id());
    RecordingState recording = requireNonNull(recordings.get(key));
    if (recording.stored().end() == 0) {
      recording = RecordingState.closed(stored.recording(), left.series());
    }
    recording.stored().addAll(left.numbers());
    recordings.put(key, recording);
    if (!left.mayBeMore()) {
      unread.remove(key);
    }
  }

  /** Comes before each snapshot. */
  void flush() throws Exception {
    recordings.flush();
    histories.flush();
  }

  void forget() {
    recordings.clear();
    histories.clear();
    List.of(waiting, open, bases, handovers, runs, unread, repaired, arrivals, frames)
        .forEach(State::clear);
  }
}
