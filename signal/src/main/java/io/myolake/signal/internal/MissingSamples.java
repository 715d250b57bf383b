package io.myolake.signal.internal;

/** Looks for missing samples, which are NaN, faster than a comparison of each would. */
public final class MissingSamples {
  private MissingSamples() {}

  /** It is false only if a range has none. */
  public static boolean mayBeIn(double[] x, int from, int to) {
    double a = 0;
    double b = 0;
    int i = from;
    for (; i < to - 7; i += 8) {
      a += (x[i] + x[i + 1]) + (x[i + 2] + x[i + 3]);
      b += (x[i + 4] + x[i + 5]) + (x[i + 6] + x[i + 7]);
    }
    for (; i < to; i++) {
      a += x[i];
    }
    return Double.isNaN(a + b);
  }
}
