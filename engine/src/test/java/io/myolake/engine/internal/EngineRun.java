package io.myolake.engine.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.myolake.engine.internal.batch.Batch;
import io.myolake.engine.internal.batch.Batches;
import io.myolake.engine.internal.batch.TableSpec;
import io.myolake.engine.internal.table.DerivedTables;
import io.myolake.schemas.Frame;
import io.myolake.signal.Stored;
import io.myolake.signal.correction.History;
import io.myolake.signal.recipe.Recipe;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** One subject's frames through the engine, with all rows kept. */
final class EngineRun {
  final SubjectState state = SubjectState.inMemory();
  LiveModels models = LiveModels.NONE;
  Recipe recipe = Recipe.defaults();
  final List<Long> stored = new ArrayList<>();
  final List<String> refusals = new ArrayList<>();
  private final Batches rows = new Batches(table -> true);

  EngineRun take(List<Frame> frames) throws IOException {
    return take(frames, Instant.EPOCH);
  }

  EngineRun take(List<Frame> frames, Instant arrival) throws IOException {
    for (Frame frame : frames) {
      SubjectEngine.Verdict verdict =
          new SubjectEngine(state)
              .accept(
                  frame,
                  arrival,
                  recording -> new RecordingStart(recipe, null, null),
                  rows,
                  models);
      verdict.number().ifPresent(stored::add);
      verdict.refusal().ifPresent(refusals::add);
    }
    return this;
  }

  /** Puts its recordings and histories through their stored form, as a savepoint does. */
  EngineRun restore() throws IOException {
    for (Map.Entry<String, RecordingEngine> each : state.recordings().entries()) {
      each.setValue(
          RecordingEngine.read(
              RecordingEngine.VERSION, written(each.getValue(), RecordingEngine::write)));
    }
    for (Map.Entry<String, History> each : state.histories().entries()) {
      each.setValue(History.read(written(each.getValue(), History::write)));
    }
    return this;
  }

  private static <T> DataInput written(T value, Stored.Writing<T> writing) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    writing.write(value, new DataOutputStream(bytes));
    return new DataInputStream(new ByteArrayInputStream(bytes.toByteArray()));
  }

  List<Object> column(TableSpec<?> table, String name) {
    Batch batch = rows.of(table);
    return IntStream.range(0, batch.size()).mapToObj(row -> batch.get(name, row)).toList();
  }

  /** A table's rows as text, in no order of their own. */
  List<String> rows(TableSpec<?> table) {
    Batch batch = rows.of(table);
    return IntStream.range(0, batch.size())
        .mapToObj(
            row ->
                Arrays.deepToString(
                    batch.columns().keySet().stream()
                        .filter(name -> !name.equals("map"))
                        .sorted()
                        .map(name -> batch.get(name, row))
                        .toArray()))
        .sorted()
        .toList();
  }

  void assertSameRowsAs(EngineRun other) {
    for (TableSpec<?> table : DerivedTables.ALL) {
      assertThat(rows(table).equals(other.rows(table))).as(table.name()).isTrue();
    }
  }
}
