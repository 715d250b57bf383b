package io.myolake.signal.feature;

import io.myolake.settings.Parameter;
import io.myolake.signal.Doubles;
import java.util.Arrays;
import java.util.List;

/** Features of how often a run of samples that resembles another goes on resembling it. */
final class EntropyFeatures {
  /** The cost grows with the square of the window. */
  private static final int MOST_SAMPLES = 4096;

  private static final Parameter<Integer> DIMENSION =
      Parameter.whole("dimension", 1, 10, "The length of a template, in samples").byDefault(2);
  private static final Parameter<Double> TOLERANCE =
      Parameter.number("tolerance", 0.001, 10, "r, in standard deviations of the window")
          .byDefault(0.3);

  static final FeatureFormula SAMPLE = of(EntropyFeatures::sample);
  static final FeatureFormula FUZZY = of(EntropyFeatures::fuzzy);

  private interface Entropy {
    double of(double[] x, int dimension, double r);
  }

  private EntropyFeatures() {}

  private static FeatureFormula of(Entropy entropy) {
    return new FeatureFormula(
        List.of(DIMENSION, TOLERANCE),
        (arguments, shape) -> {
          if (shape.size() > MOST_SAMPLES) {
            throw new IllegalArgumentException(
                "the window has " + shape.size() + " samples, and its limit is " + MOST_SAMPLES);
          }
          int dimension = arguments.get(DIMENSION);
          double tolerance = arguments.get(TOLERANCE);
          return FeatureKernel.of(
              dimension + 3,
              window ->
                  window.variance() == 0
                      ? Double.NaN
                      : entropy.of(
                          window.samples(), dimension, tolerance * Math.sqrt(window.variance())));
        });
  }

  /** Along each lag, a run of near samples holds all the templates that fit in it. */
  private static double sample(double[] x, int dimension, double r) {
    long shorter = 0;
    long longer = 0;
    for (int lag = 1; lag < x.length - dimension; lag++) {
      int run = 0;
      for (int i = lag; i < x.length; i++) {
        shorter += run >= dimension ? 1 : 0;
        run = Math.abs(x[i] - x[i - lag]) <= r ? run + 1 : 0;
        longer += run > dimension ? 1 : 0;
      }
    }
    return Math.log((double) shorter / (double) longer);
  }

  private static double fuzzy(double[] x, int dimension, double r) {
    int templates = x.length - dimension;
    return Math.log(
        likeness(x, templates, dimension, r) / likeness(x, templates, dimension + 1, r));
  }

  private static double likeness(double[] x, int templates, int length, double r) {
    double[] means = new double[templates];
    Arrays.setAll(means, i -> Doubles.mean(x, i, i + length));
    double sum = 0;
    for (int i = 0; i < templates; i++) {
      for (int j = i + 1; j < templates; j++) {
        double distance = 0;
        for (int k = 0; k < length; k++) {
          distance = Math.max(distance, Math.abs(x[i + k] - x[j + k] - means[i] + means[j]));
        }
        sum += Math.exp(-distance * distance / r);
      }
    }
    return sum;
  }
}
