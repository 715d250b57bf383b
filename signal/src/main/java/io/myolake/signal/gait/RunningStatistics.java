package io.myolake.signal.gait;

/** The count, mean and variance of some numbers. NaN is passed over. */
final class RunningStatistics {
  /** The count, the mean, and the sum of squared distances from it. */
  final double[] sums = new double[3];

  void add(double value) {
    if (!Double.isNaN(value)) {
      double distance = value - sums[1];
      sums[1] += distance / ++sums[0];
      sums[2] += distance * (value - sums[1]);
    }
  }

  int count() {
    return (int) sums[0];
  }

  double mean() {
    return sums[0] == 0 ? Double.NaN : sums[1];
  }

  /** The standard deviation in per cent of the mean; NaN for fewer than three. */
  double variability() {
    return sums[0] < 3 ? Double.NaN : 100 * Math.sqrt(sums[2] / (sums[0] - 1)) / sums[1];
  }

  /** Its mean less the other's, in per cent of the mean of both. */
  double over(RunningStatistics other) {
    return 200 * (mean() - other.mean()) / (mean() + other.mean());
  }
}
