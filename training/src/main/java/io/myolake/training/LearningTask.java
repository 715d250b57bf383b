package io.myolake.training;

import io.myolake.lakehouse.Found;
import io.myolake.lakehouse.dataset.Dataset;
import io.myolake.lakehouse.dataset.Example;
import io.myolake.lakehouse.dataset.Inputs;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What is to be learned, and from what.
 *
 * @param targets empty for a classifier
 */
record LearningTask(Settings settings, Inputs inputs, boolean corrected, List<String> targets) {
  /** A covariance of more would not fit the launcher's heap. */
  private static final int MOST_INPUTS = 3000;

  static LearningTask of(Dataset dataset, Settings settings) throws IOException {
    int width = dataset.inputs().width();
    if (width > MOST_INPUTS) {
      throw new IOException(
          "Cannot train on \"%s\": it has %d values for each window, and the limit is %d. Make a dataset with fewer --features"
              .formatted(dataset.name(), width, MOST_INPUTS));
    }
    List<String> targets = dataset.selection().targets();
    if (settings.kind().regresses() && targets.isEmpty()) {
      throw new IOException(
          "Cannot train a regression on \""
              + dataset.name()
              + "\": it has no targets. Make one with --targets, which names channels or what annotate has loaded");
    }
    return new LearningTask(
        settings,
        dataset.inputs(),
        dataset.selection().corrected(),
        settings.kind().regresses() ? targets : List.of());
  }

  LearningTask plain() {
    return new LearningTask(settings, inputs, false, targets);
  }

  LearningTask withCorrection() {
    return new LearningTask(settings, inputs, true, targets);
  }

  float[] values(Example example) {
    return corrected ? example.corrected() : example.plain();
  }

  /** Those that have what is to be learned. */
  List<Example> usable(List<Example> examples) {
    return examples.stream()
        .filter(example -> !targets.isEmpty() || example.label() != null)
        .filter(example -> isWhole(example.plain()) && isWhole(example.corrected()))
        .toList();
  }

  /** An earlier window that only the model reads may lack a value. */
  private static boolean isWhole(float[] values) {
    return IntStream.range(0, values.length).noneMatch(i -> Float.isNaN(values[i]));
  }

  /** Why nothing can be learned from these usable ones, if that is so. */
  Optional<String> obstacle(List<Example> examples) {
    Set<String> labels =
        examples.stream()
            .map(Example::label)
            .filter(Objects::nonNull)
            .collect(Collectors.toCollection(TreeSet::new));
    if (targets.isEmpty() && labels.size() < 2) {
      return Optional.of(
          "a classifier needs two or more classes, and the "
              + examples.size()
              + " labelled windows to train on have "
              + Found.list(labels));
    }
    if (targets.isEmpty() && labels.size() > Model.MOST_CLASSES) {
      return Optional.of(
          "the limit is "
              + Model.MOST_CLASSES
              + " classes, and its windows have "
              + Found.list(labels));
    }
    return examples.size() < 2
        ? Optional.of("there are " + examples.size() + " windows to train on")
        : Optional.empty();
  }
}
