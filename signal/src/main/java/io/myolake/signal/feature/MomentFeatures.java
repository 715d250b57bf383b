package io.myolake.signal.feature;

import io.myolake.settings.Parameter;
import java.util.Arrays;
import java.util.List;

/** Features of how the samples are spread. */
final class MomentFeatures {
  private static final Parameter<Integer> ORDER =
      Parameter.whole("order", 1, 8, "The power of the samples").byDefault(3);

  static final FeatureFormula TEMPORAL =
      new FeatureFormula(
          List.of(ORDER),
          (arguments, shape) -> {
            int order = arguments.get(ORDER);
            return FeatureKernel.of(1, window -> temporal(window.samples(), order));
          });

  private MomentFeatures() {}

  static double maximum(ChannelWindow window) {
    double most = Double.NEGATIVE_INFINITY;
    for (double value : window.samples()) {
      most = Math.max(most, value);
    }
    return most;
  }

  static double standardised(ChannelWindow window, int order) {
    double mean = window.mean();
    double deviation = Math.sqrt(window.variance());
    double sum = 0;
    for (double value : window.samples()) {
      sum += power((value - mean) / deviation, order);
    }
    return sum / window.size();
  }

  static double slope(ChannelWindow window) {
    double[] x = window.samples();
    double count = x.length;
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += (i - (count - 1) / 2) * (x[i] - x[0]);
    }
    return window.rate() * 12 * sum / (count * (count * count - 1));
  }

  /** In order, a sample is above all those before it and below all those after it. */
  static double linearScale(ChannelWindow window) {
    double[] sorted = window.samples().clone();
    Arrays.sort(sorted);
    double count = sorted.length;
    double sum = 0;
    for (int i = 0; i < sorted.length; i++) {
      sum += (2 * i + 1 - count) * (sorted[i] - sorted[0]);
    }
    return sum / (count * (count - 1));
  }

  private static double temporal(double[] x, int order) {
    double sum = 0;
    for (double value : x) {
      sum += power(Math.abs(value), order);
    }
    return sum / x.length;
  }

  private static double power(double value, int order) {
    double product = value;
    for (int i = 1; i < order; i++) {
      product *= value;
    }
    return product;
  }
}
