package io.myolake.engine.internal;

import io.myolake.engine.internal.table.CorrectedWindow;
import io.myolake.engine.internal.table.PredictionTable;
import io.myolake.engine.internal.table.StreamContext;
import io.myolake.schemas.Micros;
import io.myolake.schemas.internal.InputName;
import io.myolake.signal.pose.Pose;
import io.myolake.signal.quality.Flag;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Gives one stream's windows to the promoted models. If one reads other windows too, they wait for
 * the end of their frame, when all streams have theirs.
 */
final class StreamPredictions {
  /**
   * A frame's streams end a sample apart, so another's latest window may be too late for this one's
   * next.
   */
  private static final int FOR_OTHERS = 3;

  final WindowHistory history = new WindowHistory();
  private final MajorityVotes votes = new MajorityVotes();
  private final List<CorrectedWindow> waiting = new ArrayList<>();
  private int depth;

  void accept(CorrectedWindow window, FrameOutput output) {
    List<WindowModel> models = output.models().of(window.at().id());
    depth = depth(window.at(), models);
    if (depth == 0 && waiting.isEmpty()) {
      history.keep(0);
      predict(
          window,
          models,
          model -> model.corrected() ? window.correctedColumns() : window.plainColumns(),
          output);
    } else {
      history.add(window);
      waiting.add(window);
    }
  }

  /** How many windows they need of this stream; 0 if each reads just a window's columns. */
  private static int depth(StreamContext at, List<WindowModel> models) {
    int depth = 0;
    for (WindowModel model : models) {
      for (InputName input :
          model.recipe().equals(at.recipe()) ? model.inputs().keySet() : Set.<InputName>of()) {
        if (!input.isColumn()
            && (model.stream().equals(at.stream().name())
                || at.stream().name().equals(input.stream()))) {
          depth = Math.max(depth, Math.max(FOR_OTHERS, input.lag()));
        }
      }
    }
    return depth;
  }

  /** Predicts from the windows that wait. {@code others} gives a stream's history, or null. */
  void endFrame(Function<String, @Nullable WindowHistory> others, FrameOutput output) {
    for (int i = 0; i < waiting.size(); i++) {
      CorrectedWindow window = waiting.get(i);
      int age = waiting.size() - 1 - i;
      predict(
          window,
          output.models().of(window.at().id()),
          model -> inputs(model, window, age, others),
          output);
    }
  }

  /** Follows {@link #endFrame} of all streams. */
  void forget() {
    // A frame without a window tells nothing of what the models need.
    if (!waiting.isEmpty()) {
      history.keep(depth);
    }
    waiting.clear();
  }

  private Map<String, float[]> inputs(
      WindowModel model,
      CorrectedWindow window,
      int age,
      Function<String, @Nullable WindowHistory> others) {
    Map<String, float[]> inputs = new HashMap<>();
    model
        .inputs()
        .forEach(
            (name, width) -> {
              String stream = name.stream();
              WindowHistory other = stream == null ? null : others.apply(stream);
              Pose pose = window.pose();
              float[] values =
                  name.isOwn()
                      ? history.own(name, model.corrected(), age)
                      : other != null
                          ? other.latest(name.feature(), Micros.of(window.end()))
                          : name.isPose() && pose != null
                              ? new float[] {part(pose, name.feature())}
                              : null;
              if (values == null) {
                values = new float[width];
                Arrays.fill(values, Float.NaN);
              }
              inputs.put(name.toString(), values);
            });
    return inputs;
  }

  private static float part(Pose pose, String name) {
    return (float)
        switch (name) {
          case "elevation" -> pose.elevation();
          case "roll" -> pose.roll();
          default -> pose.height();
        };
  }

  private void predict(
      CorrectedWindow window,
      List<WindowModel> models,
      Function<WindowModel, Map<String, float[]>> inputs,
      FrameOutput output) {
    votes.next(window.plain().flags().contains(Flag.GAP), models);
    List<PredictionTable.Row> predictions = new ArrayList<>();
    for (WindowModel model : models) {
      if (model.recipe().equals(window.at().recipe())
          && model.stream().equals(window.at().stream().name())) {
        votes
            .decide(model, inputs.apply(model))
            .ifPresent(
                made ->
                    predictions.add(
                        new PredictionTable.Row(
                            window,
                            model.name(),
                            model.id(),
                            made.voted(),
                            made.raw(),
                            made.values(),
                            made.confidence(),
                            made.rejected(),
                            model.shadow())));
      }
    }
    output
        .models()
        .tell(
            window,
            predictions.isEmpty()
                ? predictions
                : predictions.stream().filter(prediction -> !prediction.shadow()).toList());
    predictions.forEach(prediction -> output.rows().add(PredictionTable.TABLE, prediction));
  }

  void write(DataOutput out) throws IOException {
    votes.write(out);
    history.write(out);
  }

  void read(int version, DataInput in) throws IOException {
    votes.read(in);
    if (version >= 4) {
      history.read(in);
    }
  }
}
