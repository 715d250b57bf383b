package io.myolake.jobs.recording;

import io.myolake.lakehouse.write.PredictionRow;
import io.myolake.lakehouse.write.WindowRow;
import io.myolake.signal.Stored;
import io.myolake.signal.quality.Flag;
import io.myolake.training.Answer;
import io.myolake.training.Roster;
import io.myolake.training.Version;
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
final class Votes {
  /** The vote of a window that is rejected. No label is empty. */
  private static final String NO_CLASS = "";

  /** From a model's id to its latest classes, the latest first. */
  private final Map<String, Deque<String>> latest = new TreeMap<>();

  void predict(WindowRow window, Output output) {
    List<Roster.Entry> models = output.predicting().models(window.recording());
    if (window.flags().contains(Flag.GAP.toString())) {
      latest.clear();
    }
    latest
        .keySet()
        .removeIf(id -> models.stream().noneMatch(entry -> entry.version().model().equals(id)));
    List<PredictionRow> predictions = new ArrayList<>();
    for (Roster.Entry entry : models) {
      Version version = entry.version();
      Map<String, float[]> features = version.corrected() ? window.corrected() : window.plain();
      if (version.recipe().equals(window.recipe())
          && version.stream().equals(window.stream())
          && entry.model().fits(features)) {
        PredictionRow prediction = decide(entry, entry.model().answer(features).orElse(null));
        output.rows().prediction(window, prediction);
        predictions.add(prediction);
      }
    }
    output.predicting().tell(window, predictions);
  }

  private PredictionRow decide(Roster.Entry entry, @Nullable Answer answer) {
    Version version = entry.version();
    List<String> targets = entry.model().targets();
    boolean rejected = answer == null || answer.confidence() < version.settings().reject();
    String raw = answer == null ? null : answer.label();
    Map<String, Float> values = new TreeMap<>();
    for (int i = 0; answer != null && !rejected && i < targets.size(); i++) {
      values.put(targets.get(i), (float) answer.values()[i]);
    }
    String voted =
        targets.isEmpty() ? vote(version, rejected || raw == null ? NO_CLASS : raw) : NO_CLASS;
    return new PredictionRow(
        version.line().name(),
        version.model(),
        voted.equals(NO_CLASS) ? null : voted,
        raw,
        values.isEmpty() ? null : values,
        answer == null ? 0 : (float) answer.confidence(),
        rejected);
  }

  /** Of classes with as many votes, the one that was given last wins. */
  private String vote(Version version, String label) {
    Deque<String> votes = latest.computeIfAbsent(version.model(), id -> new ArrayDeque<>());
    votes.addFirst(label);
    if (votes.size() > version.settings().vote()) {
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
