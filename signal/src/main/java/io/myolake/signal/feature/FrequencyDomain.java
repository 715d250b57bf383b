package io.myolake.signal.feature;

/** Features of the power spectrum. They are undefined where it is all zero. */
final class FrequencyDomain {
  private FrequencyDomain() {}

  static double meanFrequency(Window window) {
    double[] power = window.power();
    double sum = 0;
    for (int bin = 0; bin < power.length; bin++) {
      sum += bin * power[bin];
    }
    return window.binWidth() * sum / window.totalPower();
  }

  static double medianFrequency(Window window) {
    double[] power = window.power();
    double half = window.totalPower() / 2;
    double sum = 0;
    for (int bin = 0; bin < power.length; bin++) {
      sum += power[bin];
      if (sum > half) {
        return window.binWidth() * bin;
      }
    }
    return Double.NaN;
  }
}
