package io.myolake.jobs;

import io.myolake.jobs.recording.Handover;
import io.myolake.jobs.recording.HistoryFormat;
import io.myolake.jobs.recording.RecordingFormat;
import io.myolake.jobs.recording.RecordingState;
import io.myolake.jobs.recording.Series;
import io.myolake.jobs.state.FormatSerializer;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.write.Rows;
import io.myolake.schemas.Frame;
import io.myolake.signal.correction.History;
import io.myolake.signal.recipe.Recipe;
import java.util.List;
import java.util.Objects;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.State;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.base.LongSerializer;
import org.apache.flink.api.common.typeutils.base.StringSerializer;

/** All that the live job keeps of the subject whose message it is processing. */
final class SubjectState {
  final MapState<String, RecordingState> recordings;

  /** What correction knows of the subject, which outlives recordings. */
  final MapState<String, History> histories;

  /** The recordings with frames that wait, and since when. */
  final MapState<String, Long> waiting;

  /** For each series, the basis of its next recording. */
  private final MapState<String, String> bases;

  /** For each series, the id of the handover that was last taken over. */
  private final MapState<String, String> handovers;

  private final ValueState<Long> arrivals;

  SubjectState(RuntimeContext context) {
    recordings = map(context, "recordings", new FormatSerializer<>(new RecordingFormat()));
    histories = map(context, "histories", new FormatSerializer<>(new HistoryFormat()));
    waiting = map(context, "waiting", LongSerializer.INSTANCE);
    bases = map(context, "bases", StringSerializer.INSTANCE);
    handovers = map(context, "handovers", StringSerializer.INSTANCE);
    arrivals = context.getState(new ValueStateDescriptor<>("arrivals", LongSerializer.INSTANCE));
  }

  private static <T> MapState<String, T> map(
      RuntimeContext context, String name, TypeSerializer<T> values) {
    return context.getMapState(new MapStateDescriptor<>(name, StringSerializer.INSTANCE, values));
  }

  /** Starts a recording from the first of its frames to arrive, and writes its row. */
  RecordingState begin(Frame frame, Recipe recipe, Lake lake, Rows rows) throws Exception {
    Series series = Series.of(frame.recording());
    Handover handover = Handover.of(lake, series).orElse(null);
    if (handover != null && !handover.id().equals(handovers.get(series.key()))) {
      handovers.put(series.key(), handover.id());
      bases.put(series.key(), handover.basis());
      histories.putAll(handover.histories());
    }
    long arrival = Objects.requireNonNullElse(arrivals.value(), 0L);
    String basis = Objects.requireNonNullElse(bases.get(series.key()), Series.NO_BASIS);
    rows.recording(frame.recording(), recipe.id(), arrival, basis);
    arrivals.update(arrival + 1);
    bases.put(series.key(), Series.basisAfter(basis, frame.recording().id(), recipe.id()));
    return RecordingState.begin(frame, recipe);
  }

  void forget() {
    List.of(recordings, histories, waiting, bases, handovers, arrivals).forEach(State::clear);
  }
}
