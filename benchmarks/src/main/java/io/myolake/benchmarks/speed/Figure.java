package io.myolake.benchmarks.speed;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * One measurement.
 *
 * @param baseline in the same unit, and from the same run
 * @param ratio of the value to the baseline
 * @param target for the ratio if there is one, and else for the value
 */
record Figure(
    String name,
    double value,
    String unit,
    @Nullable String against,
    @Nullable Double baseline,
    @Nullable Double ratio,
    @Nullable String target,
    @Nullable Boolean met) {
  static Figure of(String name, double value, String unit) {
    return new Figure(name, value, unit, null, null, null, null, null);
  }

  Figure against(String what, double other) {
    return new Figure(name, value, unit, what, other, value / other, null, null);
  }

  Figure atLeast(double least) {
    return new Figure(
        name, value, unit, against, baseline, ratio, "≥ " + brief(least), judged() >= least);
  }

  Figure atMost(double most) {
    return new Figure(
        name, value, unit, against, baseline, ratio, "≤ " + brief(most), judged() <= most);
  }

  private double judged() {
    return ratio == null ? value : ratio;
  }

  static String header() {
    return "| Case | Measured | Baseline | Ratio | Target |\n|---|---|---|---|---|";
  }

  /** A row of a Markdown table. */
  String row() {
    return "| %s | %s %s | %s | %s | %s |"
        .formatted(
            name,
            brief(value),
            unit,
            baseline == null ? "" : brief(baseline) + ", " + against,
            ratio == null ? "" : brief(ratio),
            met == null ? "" : target + (met ? "" : ": **missed**"));
  }

  private static String brief(double number) {
    return Double.isFinite(number)
        ? BigDecimal.valueOf(number)
            .round(new java.math.MathContext(3))
            .stripTrailingZeros()
            .toPlainString()
        : "none";
  }
}
