package io.myolake.signal.feature;

import java.util.Arrays;

/** Features that describe the spectrum through the powers of the samples and their differences. */
final class DescriptorFeatures {
  private static final Object SPECTRAL = new Object();

  private DescriptorFeatures() {}

  static double mobility(ChannelWindow window) {
    return Math.sqrt(window.squaredSteps() / window.squares());
  }

  static double complexity(ChannelWindow window) {
    return Math.sqrt(window.squaredBends() / window.squaredSteps()) / mobility(window);
  }

  static double regularity(ChannelWindow window) {
    return window.squaredSteps() / (window.squaredBends() * window.squares());
  }

  static double peakAveragePower(ChannelWindow window) {
    return Math.sqrt(window.squares() * window.squaredSteps() / window.squaredBends());
  }

  /**
   * One of the six time-dependent power spectrum descriptors. Each compares a measure of the
   * samples with the same measure of the logarithms of their squares.
   */
  static FeatureFormula spectral(int index) {
    return FeatureFormula.of(
        3,
        window -> {
          double[][] both = window.shared(SPECTRAL, DescriptorFeatures::measures);
          double a = Math.log(Math.abs(both[0][index]));
          double b = Math.log(Math.abs(both[1][index]));
          return -2 * a * b / (a * a + b * b);
        });
  }

  private static double[][] measures(ChannelWindow window) {
    double[] x = window.samples();
    double[] logarithms = new double[x.length];
    Arrays.setAll(logarithms, i -> Math.log(x[i] * x[i] + ChannelWindow.EPSILON));
    ChannelWindow other = new ChannelWindow(x.length, window.rate());
    other.load(logarithms);
    return new double[][] {measuresOf(window), measuresOf(other)};
  }

  private static double[] measuresOf(ChannelWindow window) {
    int steps = window.size() - 1;
    double u0 = compress(Math.sqrt(window.squares()) / steps);
    double u2 = compress(Math.sqrt(window.squaredSteps() / steps));
    double u4 = compress(Math.sqrt(window.squaredBends() / steps));
    return new double[] {
      u0,
      u0 - u2,
      u0 - u4,
      Math.sqrt(Math.abs((u0 - u2) * (u0 - u4))) / u0,
      u2 / Math.sqrt(u0 * u4),
      Math.sqrt(window.absoluteSteps() / window.absoluteBends())
    };
  }

  private static double compress(double value) {
    return 10 * Math.pow(value, 0.1);
  }
}
