package io.myolake.jobs;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.myolake.engine.internal.RecordingEngine;
import io.myolake.engine.internal.StateMap;
import io.myolake.engine.internal.SubjectState;
import io.myolake.jobs.internal.RecordingEngineFormat;
import io.myolake.jobs.recording.HistoryFormat;
import io.myolake.jobs.state.Format;
import io.myolake.jobs.state.FormatSerializer;
import io.myolake.signal.correction.History;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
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
import org.apache.flink.util.FlinkRuntimeException;
import org.apache.flink.util.function.RunnableWithException;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the engine's {@link SubjectState} in Flink's keyed state, under names that savepoints hold.
 * It stands for the subject whose message is being processed.
 */
final class KeyedSubjectState {
  /** What a band's recording and history take as objects. */
  private static final int USUAL_BYTES = 300_000;

  final SubjectState subject;

  private final RuntimeContext context;
  private final List<State> all = new ArrayList<>();
  private final CachedStateMap<RecordingEngine> recordings;
  private final CachedStateMap<History> histories;

  /** For each log, the start of the unbroken run of offsets in which the subject was last seen. */
  private final StateMap<Long> runs;

  /** The state of recent subjects may take about so many bytes of the heap. */
  KeyedSubjectState(RuntimeContext context, KeyContext keys, long bytes) {
    this.context = context;
    int most = (int) (bytes / USUAL_BYTES);
    recordings = cached("recordings", new RecordingEngineFormat(), keys, most);
    histories = cached("histories", new HistoryFormat(), keys, most);
    runs = map("runs", LongSerializer.INSTANCE);
    subject =
        new SubjectState(
            recordings,
            histories,
            map("waiting", LongSerializer.INSTANCE),
            map("open", LongSerializer.INSTANCE),
            map("bases", StringSerializer.INSTANCE),
            map("handovers", StringSerializer.INSTANCE),
            map("unread", LongSerializer.INSTANCE),
            counters());
  }

  @SuppressWarnings("unchecked") // The serializer also takes a LentValue.
  private <T> CachedStateMap<T> cached(String name, Format<T> format, KeyContext keys, int most) {
    TypeSerializer<T> serializer = new FormatSerializer<>(format);
    return new CachedStateMap<>(
        map(name, (TypeSerializer<Object>) serializer), serializer, keys, most);
  }

  private <T> StateMap<T> map(String name, TypeSerializer<T> values) {
    MapState<String, T> state =
        context.getMapState(new MapStateDescriptor<>(name, StringSerializer.INSTANCE, values));
    all.add(state);
    return new StateMap<>() {
      @Override
      public @Nullable T get(String key) {
        return unchecked(() -> state.get(key));
      }

      @Override
      public void put(String key, T value) {
        change(() -> state.put(key, value));
      }

      @Override
      public void remove(String key) {
        change(() -> state.remove(key));
      }

      @Override
      public Iterable<Map.Entry<String, T>> entries() {
        return unchecked(state::entries);
      }
    };
  }

  /** Each is a state of its own. */
  private StateMap<Long> counters() {
    Map<String, ValueState<Long>> states = new HashMap<>();
    SubjectState.COUNTERS.forEach(
        name ->
            states.put(
                name, context.getState(new ValueStateDescriptor<>(name, LongSerializer.INSTANCE))));
    all.addAll(states.values());
    return new StateMap<>() {
      @Override
      public @Nullable Long get(String key) {
        return unchecked(requireNonNull(states.get(key))::value);
      }

      @Override
      public void put(String key, Long value) {
        change(() -> requireNonNull(states.get(key)).update(value));
      }

      @Override
      public void remove(String key) {
        requireNonNull(states.get(key)).clear();
      }

      @Override
      public Iterable<Map.Entry<String, Long>> entries() {
        return states.keySet().stream()
            .map(name -> Map.entry(name, requireNonNullElse(get(name), 0L)))
            .toList();
      }
    };
  }

  private static <T> T unchecked(Callable<T> access) {
    try {
      return access.call();
    } catch (Exception e) {
      throw new FlinkRuntimeException("Cannot use the job's state", e);
    }
  }

  private static void change(RunnableWithException access) {
    unchecked(
        () -> {
          access.run();
          return true;
        });
  }

  /**
   * Notes the run of a message, and says whether messages of the subject may have been passed over
   * before it.
   */
  boolean enters(String log, long since) {
    Long before = runs.get(log);
    if (before != null && before == since) {
      return false;
    }
    runs.put(log, since);
    return true;
  }

  /** Comes before each snapshot. */
  void flush() {
    recordings.flush();
    histories.flush();
  }

  void forget() {
    recordings.forget();
    histories.forget();
    all.forEach(State::clear);
  }
}
