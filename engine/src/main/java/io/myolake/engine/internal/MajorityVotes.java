package io.myolake.engine.internal;

import io.myolake.signal.Stored;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Takes the majority of each model's latest answers for one stream. */
public final class MajorityVotes {
  /** The vote of a window that is rejected. No label is empty. */
  private static final String NO_CLASS = "";

  /** From a model's id to its latest classes, the latest first. */
  private final Map<String, Deque<String>> latest = new TreeMap<>();

  /** As the columns of predictions have it. */
  public record Decision(
      @Nullable String voted,
      @Nullable String raw,
      @Nullable Map<String, Float> values,
      float confidence,
      boolean rejected) {}

  /** Goes on to the next window, which these models get. */
  public void next(boolean afterGap, List<WindowModel> models) {
    if (afterGap) {
      latest.clear();
    }
    latest.keySet().removeIf(id -> models.stream().noneMatch(model -> model.id().equals(id)));
  }

  /** Empty if these are not the model's inputs. */
  public Optional<Decision> decide(WindowModel model, Map<String, float[]> inputs) {
    if (!model.fits().test(inputs)) {
      return Optional.empty();
    }
    WindowModel.Guess guess = model.answers().apply(inputs).orElse(null);
    List<String> targets = model.targets();
    boolean rejected = guess == null || guess.confidence() < model.leastConfidence();
    String raw = guess == null ? null : guess.label();
    Map<String, Float> values = new TreeMap<>();
    for (int i = 0; guess != null && !rejected && i < targets.size(); i++) {
      values.put(targets.get(i), (float) guess.values()[i]);
    }
    String voted =
        targets.isEmpty() ? vote(model, rejected || raw == null ? NO_CLASS : raw) : NO_CLASS;
    return Optional.of(
        new Decision(
            voted.equals(NO_CLASS) ? null : voted,
            raw,
            values.isEmpty() ? null : values,
            guess == null ? 0 : (float) guess.confidence(),
            rejected));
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
