package io.myolake.training.internal;

import io.myolake.lakehouse.dataset.Example;
import io.myolake.training.Answer;
import io.myolake.training.Model;
import io.myolake.training.Version;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What a model does with some windows, as far as that shows without labels.
 *
 * <p>A gesture that a model knows gets the same class in one window and in the next that shares no
 * sample with it. One that it confuses flickers, and one that it no longer knows hardly appears.
 * The mean of that flicker over the classes rises by about as much as balanced accuracy falls.
 */
final class Behaviour {
  /** A class with no more windows than this counts as lost. */
  private static final int FEWEST = 5;

  /** The class of all a regression's windows. */
  private static final String NONE = "";

  private final Map<String, Sums> classes = new TreeMap<>();
  private int rejected;
  final int windows;

  private static final class Sums {
    final double[] inputs;
    final double[] squares;
    int windows;
    int pairs;
    int changes;

    Sums(int width) {
      inputs = new double[width];
      squares = new double[width];
    }

    double mean(int input) {
      return inputs[input] / windows;
    }
  }

  private record Given(Example window, String label) {}

  /** The windows are in the order of their recordings and samples. */
  Behaviour(Version version, Model model, List<Example> examples) {
    windows = examples.size();
    Deque<Given> recent = new ArrayDeque<>();
    for (Example example : examples) {
      float[] values = version.corrected() ? example.corrected() : example.plain();
      Answer answer = model.answer(model.inputs().byFeature(values)).orElse(null);
      rejected += answer == null || answer.confidence() < version.settings().reject() ? 1 : 0;
      if (answer != null) {
        Given given = new Given(example, Objects.requireNonNullElse(answer.label(), NONE));
        Sums sums = classes.computeIfAbsent(given.label, label -> new Sums(values.length));
        sums.windows++;
        for (int i = 0; i < values.length; i++) {
          sums.inputs[i] += values[i];
          sums.squares[i] += (double) values[i] * values[i];
        }
        before(recent, example)
            .ifPresent(
                earlier -> {
                  sums.pairs++;
                  sums.changes += earlier.label.equals(given.label) ? 0 : 1;
                });
        recent.add(given);
      }
    }
  }

  /**
   * Takes the latest that shares no sample with a window out of the recent ones, unless that is
   * long ago.
   */
  private static Optional<Given> before(Deque<Given> recent, Example window) {
    recent.removeIf(
        given ->
            !given.window.recording().equals(window.recording())
                || !given.window.session().equals(window.session())
                || !given.window.subject().equals(window.subject()));
    Given latest = null;
    while (!recent.isEmpty()
        && recent.getFirst().window.firstSample() + window.samples() <= window.firstSample()) {
      latest = recent.removeFirst();
    }
    return Optional.ofNullable(latest)
        .filter(
            given -> window.firstSample() - given.window.firstSample() <= 3L * window.samples());
  }

  /**
   * How much more the classes flicker than in training; NaN for a regression, or where that had no
   * pairs of windows.
   */
  double extraFlicker(Behaviour training) {
    return training.classes.entrySet().stream()
        .filter(own -> !own.getKey().equals(NONE) && own.getValue().pairs > FEWEST)
        .mapToDouble(own -> flicker(classes.get(own.getKey())) - flicker(own.getValue()))
        .average()
        .orElse(Double.NaN);
  }

  private static double flicker(@Nullable Sums sums) {
    return sums == null || sums.pairs <= FEWEST ? 1 : (double) sums.changes / sums.pairs;
  }

  /**
   * The RMS, over windows and inputs, of how far each class's mean lies from that in training, in
   * its standard deviations there.
   */
  double shift(Behaviour training) {
    double sum = 0;
    double count = 0;
    for (Map.Entry<String, Sums> own : classes.entrySet()) {
      Sums usual = training.classes.get(own.getKey());
      for (int i = 0; usual != null && i < usual.inputs.length; i++) {
        double variance = usual.squares[i] / usual.windows - usual.mean(i) * usual.mean(i);
        if (variance > 1e-9 * usual.mean(i) * usual.mean(i)) {
          sum +=
              own.getValue().windows
                  * Math.pow(own.getValue().mean(i) - usual.mean(i), 2)
                  / variance;
          count += own.getValue().windows;
        }
      }
    }
    return Math.sqrt(sum / count);
  }

  double rejectedShare() {
    return (double) rejected / windows;
  }

  Map<String, Double> shares() {
    Map<String, Double> shares = new TreeMap<>();
    classes.forEach((label, sums) -> shares.put(label, (double) sums.windows / windows));
    shares.remove(NONE);
    return shares;
  }
}
