package io.myolake.training;

import io.myolake.lakehouse.dataset.Example;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Two models' answers for the same windows, summed for each repetition. */
final class PairedScores {
  private final int targets;
  private final Map<List<Object>, Sums> repetitions = new LinkedHashMap<>();

  /**
   * For each target or else once: the windows, the sum of the truth and of its squares, and each
   * model's squared errors or misses.
   */
  @SuppressWarnings("ArrayRecordComponent") // Sums are never compared.
  private record Sums(String label, double[][] rows) {}

  /** With 0 targets they are classifiers. */
  PairedScores(int targets) {
    this.targets = targets;
  }

  void add(Example example, Answer a, Answer b) {
    add(example, example.repetition(), a, b);
  }

  /** The same with something else for its repetition. */
  void add(Example example, Object repetition, Answer a, Answer b) {
    String label = Objects.toString(example.label(), "");
    double[][] rows =
        repetitions.computeIfAbsent(
                List.of(example.subject(), example.session(), label, repetition),
                key -> new Sums(targets > 0 ? "" : label, new double[Math.max(1, targets)][5]))
            .rows;
    for (int k = 0; k < rows.length; k++) {
      double truth = targets > 0 ? example.targets()[k] : 0;
      rows[k][0]++;
      rows[k][1] += truth;
      rows[k][2] += truth * truth;
      rows[k][3] +=
          targets > 0 ? Math.pow(a.values()[k] - truth, 2) : label.equals(a.label()) ? 0 : 1;
      rows[k][4] +=
          targets > 0 ? Math.pow(b.values()[k] - truth, 2) : label.equals(b.label()) ? 0 : 1;
    }
  }

  int repetitions() {
    return repetitions.size();
  }

  int windows() {
    return (int) repetitions.values().stream().mapToDouble(sums -> sums.rows[0][0]).sum();
  }

  /** Each model's score as {@link Score} has it; NaN if no target varies. */
  double[] scores() {
    return scores(repetitions.values());
  }

  /** The second's lead in so many draws of as many repetitions. */
  double[] resampled(int draws, Random random) {
    List<Sums> all = List.copyOf(repetitions.values());
    return IntStream.range(0, draws)
        .mapToObj(
            draw -> scores(random.ints(all.size(), 0, all.size()).mapToObj(all::get).toList()))
        .mapToDouble(scores -> scores[1] - scores[0])
        .toArray();
  }

  private double[] scores(Collection<Sums> drawn) {
    Map<String, double[][]> byLabel = new TreeMap<>();
    for (Sums sums : drawn) {
      double[][] total =
          byLabel.computeIfAbsent(sums.label, label -> new double[sums.rows.length][5]);
      for (int k = 0; k < total.length; k++) {
        for (int i = 0; i < total[k].length; i++) {
          total[k][i] += sums.rows[k][i];
        }
      }
    }
    double[] scores = new double[2];
    int count = 0;
    for (double[] row : byLabel.values().stream().flatMap(Arrays::stream).toList()) {
      double whole = targets > 0 ? row[2] - row[1] * row[1] / row[0] : row[0];
      if (whole > 1e-12 * row[2]) {
        scores[0] += 1 - row[3] / whole;
        scores[1] += 1 - row[4] / whole;
        count++;
      }
    }
    return new double[] {scores[0] / count, scores[1] / count};
  }
}
