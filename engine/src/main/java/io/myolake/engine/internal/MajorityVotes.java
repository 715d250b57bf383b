package io.myolake.engine.internal;

import io.myolake.engine.internal.table.CorrectedWindow;
import io.myolake.engine.internal.table.PredictionTable;
import io.myolake.signal.Stored;
import io.myolake.signal.quality.Flag;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Gives one stream's windows to the promoted models, and takes the majority of each one's latest
 * answers.
 */
final class MajorityVotes {
  /** The vote of a window that is rejected. No label is empty. */
  private static final String NO_CLASS = "";

  /** From a model's id to its latest classes, the latest first. */
  private final Map<String, Deque<String>> latest = new TreeMap<>();

  List<PredictionTable.Row> predict(CorrectedWindow window, List<WindowModel> models) {
    if (window.plain().flags().contains(Flag.GAP)) {
      latest.clear();
    }
    latest.keySet().removeIf(id -> models.stream().noneMatch(model -> model.id().equals(id)));
    List<PredictionTable.Row> predictions = new ArrayList<>();
    for (WindowModel model : models) {
      if (model.recipe().equals(window.at().recipe())
          && model.stream().equals(window.at().stream().name())) {
        Map<String, float[]> features =
            model.corrected() ? window.correctedColumns() : window.plainColumns();
        if (model.fits().test(features)) {
          predictions.add(decide(window, model, model.answers().apply(features).orElse(null)));
        }
      }
    }
    return predictions;
  }

  private PredictionTable.Row decide(
      CorrectedWindow window, WindowModel model, WindowModel.@Nullable Guess guess) {
    List<String> targets = model.targets();
    boolean rejected = guess == null || guess.confidence() < model.leastConfidence();
    String raw = guess == null ? null : guess.label();
    Map<String, Float> values = new TreeMap<>();
    for (int i = 0; guess != null && !rejected && i < targets.size(); i++) {
      values.put(targets.get(i), (float) guess.values()[i]);
    }
    String voted =
        targets.isEmpty() ? vote(model, rejected || raw == null ? NO_CLASS : raw) : NO_CLASS;
    return new PredictionTable.Row(
        window,
        model.name(),
        model.id(),
        voted.equals(NO_CLASS) ? null : voted,
        raw,
        values.isEmpty() ? null : values,
        guess == null ? 0 : (float) guess.confidence(),
        rejected);
  }

  /** Of classes with as many votes, the one that was given last wins. */
  private String vote(WindowModel model, String label) {
    Deque<String> votes = latest.computeIfAbsent(model.id(), id -> new ArrayDeque<>());
    votes.addFirst(label);
    if (votes.size() > model.votes()) {
      votes.removeLast();
    }
    return votes.stream()
        .distinct()
        .reduce(
            (best, next) ->
                Collections.frequency(votes, next) > Collections.frequency(votes, best)
                    ? next
                    : best)
        .orElseThrow();
  }

  void write(DataOutput out) throws IOException {
    Stored.writeAll(
        out,
        List.copyOf(latest.entrySet()),
        (model, to) -> {
          to.writeUTF(model.getKey());
          Stored.writeAll(to, List.copyOf(model.getValue()), (label, each) -> each.writeUTF(label));
        });
  }

  void read(DataInput in) throws IOException {
    for (int count = in.readInt(); count > 0; count--) {
      latest.put(in.readUTF(), new ArrayDeque<>(Stored.readAll(in, DataInput::readUTF)));
    }
  }
}
