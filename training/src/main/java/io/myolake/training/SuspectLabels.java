package io.myolake.training;

import io.myolake.lakehouse.dataset.Example;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Names the new repetitions that both the promoted model and the older labels take for another
 * class.
 */
final class SuspectLabels {
  /** Of a repetition's windows. */
  private static final double MOST = 0.8;

  private static final int FEWEST_WINDOWS = 10;

  private SuspectLabels() {}

  /**
   * One line for each session and pair of labels. The older labels speak through the repetition
   * that lies nearest.
   */
  static List<String> of(Model model, LearningTask task, List<Example> fresh, List<Example> older) {
    Map<Example, double[]> known = new LinkedHashMap<>();
    repetitions(older).forEach(own -> known.put(own.get(0), mean(model, task, own)));
    Map<String, Integer> suspects = new TreeMap<>();
    for (List<Example> own : repetitions(fresh)) {
      Example first = own.get(0);
      double[] mean = mean(model, task, own);
      String nearest =
          known.entrySet().stream()
              .min(Comparator.comparingDouble(other -> distance(other.getValue(), mean)))
              .map(other -> other.getKey().label())
              .orElse(null);
      if (nearest != null
          && !nearest.equals(first.label())
          && model.labels().contains(first.label())
          && (double)
                  own.stream()
                      .filter(example -> nearest.equals(model.answer(task.values(example)).label()))
                      .count()
              >= MOST * own.size()) {
        suspects.merge(
            "\""
                + first.label()
                + "\" in "
                + first.subject()
                + "/"
                + first.session()
                + " looks like \""
                + nearest
                + "\"",
            1,
            Integer::sum);
      }
    }
    return suspects.entrySet().stream()
        .map(each -> each.getKey() + (each.getValue() > 1 ? ", " + each.getValue() + " times" : ""))
        .toList();
  }

  private static List<List<Example>> repetitions(List<Example> examples) {
    return examples.stream()
        .collect(
            Collectors.groupingBy(
                example ->
                    Arrays.<Object>asList(
                        example.subject(),
                        example.session(),
                        example.label(),
                        example.repetition()),
                LinkedHashMap::new,
                Collectors.toList()))
        .values()
        .stream()
        .filter(own -> own.size() >= FEWEST_WINDOWS)
        .toList();
  }

  private static double[] mean(Model model, LearningTask task, List<Example> examples) {
    double[] mean = new double[model.scaler.used().length];
    for (Example example : examples) {
      double[] input = model.scaler.apply(task.values(example));
      Arrays.setAll(mean, i -> mean[i] + input[i] / examples.size());
    }
    return mean;
  }

  private static double distance(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> (a[i] - b[i]) * (a[i] - b[i])).sum();
  }
}
