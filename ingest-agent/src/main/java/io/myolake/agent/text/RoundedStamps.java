package io.myolake.agent.text;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;

/**
 * Tells times that are written too coarsely for their rate from those with rows missing. All are in
 * the column's own unit.
 */
final class RoundedStamps {
  /** Fewer odd steps than this may as well be losses. */
  private static final int FEWEST_ODD = 5;

  private static final double SLACK = 1.001;

  /** The last digit's worth, once that is known to matter. */
  private double grain = Double.NaN;

  private double before = Double.NaN;

  double grain() {
    return grain;
  }

  private static boolean isMultiple(double time, double unit) {
    return Math.abs(time - unit * Math.rint(time / unit))
        <= Math.max(1e-4 * unit, 2 * Math.ulp(time));
  }

  /** The step of the line from which these are rounded, if there is one; else NaN. */
  double fit(double[] times) {
    int[] rows = IntStream.range(0, times.length).filter(i -> Double.isFinite(times[i])).toArray();
    double unit =
        IntStream.rangeClosed(-6, 9)
            .mapToDouble(digits -> Math.pow(10, -digits))
            .filter(each -> Arrays.stream(rows).allMatch(i -> isMultiple(times[i], each)))
            .findFirst()
            .orElse(Double.NaN);
    double middle = Arrays.stream(rows).average().orElseThrow();
    double origin = times[rows[0]];
    double step =
        Arrays.stream(rows).mapToDouble(i -> (i - middle) * (times[i] - origin)).sum()
            / Arrays.stream(rows).mapToDouble(i -> (i - middle) * (i - middle)).sum();
    DoubleSummaryStatistics off =
        Arrays.stream(rows).mapToDouble(i -> times[i] - origin - i * step).summaryStatistics();
    double odd = Math.abs(step / unit - Math.rint(step / unit)) * times.length;
    if (!(step > 0 && odd >= FEWEST_ODD && off.getMax() - off.getMin() <= 1.05 * unit)) {
      return Double.NaN;
    }
    grain = unit;
    return step;
  }

  /**
   * Takes the next time, and says whether rounding alone accounts for its step from the one before.
   */
  boolean explains(double time, double following, double step) {
    double rise = time - before;
    before = time;
    // With a fixed number of digits, the last is worth ten times as much after each power of ten.
    if (following == time && rise > 1.5 * step) {
      double power = Math.pow(10, Math.rint(Math.log10(rise)));
      grain = Math.abs(rise / power - 1) < 1e-3 && isMultiple(time, power) ? power : grain;
    }
    return (rise >= 0 && rise <= Math.ceil(step / grain) * grain * SLACK)
        || (rise == 0 && time >= 10 && Math.log10(time) % 1 == 0);
  }
}
