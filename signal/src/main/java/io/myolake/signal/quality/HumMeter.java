package io.myolake.signal.quality;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Measures the power at the mains frequencies in a window. */
final class HumMeter {
  /** A longer window is measured in parts, since the grid's frequency is not exact. */
  private static final double PART_SECONDS = 0.2;

  /** In a shorter one, hum cannot be told from the EMG near it. */
  private static final double LEAST_SECONDS = 0.075;

  /** The one that was made last. Streams of one kind share it, so its tables stay cached. */
  private static final AtomicReference<@Nullable HumMeter> LATEST = new AtomicReference<>();

  final int parts;
  final double[][] cos;
  final double[][] sin;
  private final List<Object> arguments;

  static HumMeter of(List<Integer> candidates, int size, double rate) {
    HumMeter hum = LATEST.get();
    if (hum == null || !hum.arguments.equals(List.of(candidates, size, rate))) {
      hum = new HumMeter(candidates, size, rate);
      LATEST.set(hum);
    }
    return hum;
  }

  private HumMeter(List<Integer> candidates, int size, double rate) {
    arguments = List.of(candidates, size, rate);
    parts = (int) Math.max(1, Math.round(size / (PART_SECONDS * rate)));
    List<Integer> heard =
        candidates.stream()
            .filter(hertz -> hertz < rate / 2 && size >= LEAST_SECONDS * rate)
            .toList();
    cos = new double[heard.size()][size / parts];
    sin = new double[heard.size()][size / parts];
    for (int frequency = 0; frequency < heard.size(); frequency++) {
      double angle = 2 * Math.PI * heard.get(frequency) / rate;
      Arrays.setAll(cos[frequency], i -> StrictMath.cos(angle * i));
      Arrays.setAll(sin[frequency], i -> StrictMath.sin(angle * i));
    }
  }

  /** How many frequencies it can measure. */
  int frequencies() {
    return cos.length;
  }

  /** From the squared size of one part's sums to its share of the power. */
  double scale() {
    return 2 / ((double) cos[0].length * cos[0].length * parts);
  }

  /** Measures all frequencies in one pass, as there are at most two. */
  void measure(double[] x, double mean, double[] powers) {
    Arrays.fill(powers, 0);
    int last = cos.length - 1;
    double[] cos0 = cos[0];
    double[] sin0 = sin[0];
    double[] cos1 = cos[last];
    double[] sin1 = sin[last];
    int length = cos0.length;
    double scale = scale();
    for (int from = 0; from < parts * length; from += length) {
      double re0 = 0;
      double im0 = 0;
      double re1 = 0;
      double im1 = 0;
      for (int i = 0; i < length; i++) {
        double value = x[from + i] - mean;
        re0 += value * cos0[i];
        im0 += value * sin0[i];
        re1 += value * cos1[i];
        im1 += value * sin1[i];
      }
      powers[0] += scale * (re0 * re0 + im0 * im0);
      powers[1] += scale * (re1 * re1 + im1 * im1);
    }
  }
}
