package io.myolake.training;

import static java.util.Objects.requireNonNull;

import io.myolake.lakehouse.dataset.Example;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a model has done on some windows, each taken alone: without vote or rejection.
 *
 * @param value the mean recall of the classes that the windows have, or the mean R² of the targets
 *     that vary; null without any
 * @param details accuracy and recall:CLASS, or r2:TARGET and rmse:TARGET
 * @param confusion for each true class, the windows that were given each class
 */
public record Score(
    int windows,
    @Nullable Double value,
    Map<String, Double> details,
    List<String> classes,
    List<Integer> confusion) {
  static Score of(Model model, LearningTask task, List<Example> examples) {
    List<Answer> answers =
        examples.stream().map(example -> model.answer(task.values(example))).toList();
    return examples.isEmpty()
        ? new Score(0, null, Map.of(), List.of(), List.of())
        : task.targets().isEmpty()
            ? ofClasses(examples, answers)
            : ofTargets(task.targets(), examples, answers);
  }

  private static Score ofClasses(List<Example> examples, List<Answer> answers) {
    List<String> classes =
        Stream.concat(examples.stream().map(Example::label), answers.stream().map(Answer::label))
            .map(Objects::requireNonNull)
            .distinct()
            .sorted()
            .toList();
    int size = classes.size();
    int[] confusion = new int[size * size];
    for (int i = 0; i < examples.size(); i++) {
      confusion[
          size * classes.indexOf(examples.get(i).label())
              + classes.indexOf(answers.get(i).label())]++;
    }
    Map<String, Double> details = new TreeMap<>();
    double right = 0;
    for (int k = 0; k < size; k++) {
      int count = Arrays.stream(confusion, k * size, (k + 1) * size).sum();
      right += confusion[k * size + k];
      if (count > 0) {
        details.put("recall:" + classes.get(k), (double) confusion[k * size + k] / count);
      }
    }
    Double balanced = mean(details.values());
    details.put("accuracy", right / examples.size());
    return new Score(
        examples.size(), balanced, details, classes, Arrays.stream(confusion).boxed().toList());
  }

  private static Score ofTargets(
      List<String> targets, List<Example> examples, List<Answer> answers) {
    Map<String, Double> details = new TreeMap<>();
    List<Double> explained = new ArrayList<>();
    for (int k = 0; k < targets.size(); k++) {
      int target = k;
      DoubleSummaryStatistics truth =
          examples.stream().mapToDouble(example -> example.targets()[target]).summaryStatistics();
      double error = 0;
      double variation = 0;
      for (int i = 0; i < examples.size(); i++) {
        error += Math.pow(examples.get(i).targets()[k] - answers.get(i).values()[k], 2);
        variation += Math.pow(examples.get(i).targets()[k] - truth.getAverage(), 2);
      }
      details.put("rmse:" + targets.get(k), Math.sqrt(error / examples.size()));
      if (truth.getMax() > truth.getMin()) {
        details.put("r2:" + targets.get(k), 1 - error / variation);
        explained.add(1 - error / variation);
      }
    }
    return new Score(examples.size(), mean(explained), details, List.of(), List.of());
  }

  /** The mean of those that are not null; null if all are. */
  public static @Nullable Double mean(Collection<? extends @Nullable Double> values) {
    OptionalDouble mean =
        values.stream()
            .filter(Objects::nonNull)
            .mapToDouble(value -> requireNonNull(value))
            .average();
    return mean.isPresent() ? mean.getAsDouble() : null;
  }
}
