package io.myolake.signal.contraction;

import io.myolake.signal.Doubles;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/** The least-squares line through points that come one at a time. NaN until there are three. */
final class RunningLineFit {
  /** The count, and the sums of x, y, x² and xy. */
  private final double[] sums = new double[5];

  void add(double x, double y) {
    double[] terms = {1, x, y, x * x, x * y};
    Arrays.setAll(sums, i -> sums[i] + terms[i]);
  }

  double slope() {
    return sums[0] < 3
        ? Double.NaN
        : (sums[0] * sums[4] - sums[1] * sums[2]) / (sums[0] * sums[3] - sums[1] * sums[1]);
  }

  double intercept() {
    return (sums[2] - slope() * sums[1]) / sums[0];
  }

  void write(DataOutput out) throws IOException {
    Doubles.write(out, sums);
  }

  void read(DataInput in) throws IOException {
    Doubles.read(in, sums);
  }
}
