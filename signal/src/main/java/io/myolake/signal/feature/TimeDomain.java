package io.myolake.signal.feature;

/** Features of the samples themselves. */
final class TimeDomain {
  private TimeDomain() {}

  static double meanAbsoluteValue(Window window) {
    double[] x = window.samples();
    double sum = 0;
    for (double value : x) {
      sum += Math.abs(value);
    }
    return sum / x.length;
  }

  static double rootMeanSquare(Window window) {
    double[] x = window.samples();
    double sum = 0;
    for (double value : x) {
      sum += value * value;
    }
    return Math.sqrt(sum / x.length);
  }

  static double waveformLength(Window window) {
    double[] x = window.samples();
    double sum = 0;
    for (int i = 1; i < x.length; i++) {
      sum += Math.abs(x[i] - x[i - 1]);
    }
    return sum;
  }

  static double zeroCrossings(Window window) {
    double[] x = window.samples();
    int count = 0;
    for (int i = 1; i < x.length; i++) {
      count += negative(x[i] * x[i - 1]);
    }
    return count;
  }

  static double slopeSignChanges(Window window) {
    double[] x = window.samples();
    int count = x.length - 2;
    for (int i = 1; i < x.length - 1; i++) {
      count -= negative((x[i] - x[i - 1]) * (x[i] - x[i + 1]));
    }
    return count;
  }

  /** 1 below zero, else 0, without a branch that noise would defeat. Adding 0 turns -0.0 into 0. */
  private static int negative(double value) {
    return (int) (Double.doubleToRawLongBits(value + 0.0) >>> 63);
  }
}
