package io.myolake.runtime;

import io.myolake.lakehouse.internal.outcome.RepeatedValues;
import java.util.List;
import java.util.function.Function;

/**
 * How well a measure repeats among the subjects who have it on every occasion. A figure that is
 * undefined, as when all values are the same, is NaN.
 *
 * @param series the outcome with its side, muscle and detail; empty for a query
 * @param leftOut the subjects who lack an occasion
 * @param agreement ICC(2,1), which a shift between occasions lowers
 * @param consistency ICC(3,1), which it does not
 * @param sem the standard error of measurement, in the measure's unit
 * @param mdc95 the smallest change of one subject that is likely no such error
 */
public record Reliability(
    String series,
    int subjects,
    List<String> occasions,
    List<String> leftOut,
    Estimate agreement,
    Estimate consistency,
    double sem,
    double mdc95) {
  /** A figure with its 95 % interval. */
  public record Estimate(double value, double low, double high) {}

  static Reliability of(String series, RepeatedValues.Result result) {
    Function<RepeatedValues.Icc, Estimate> estimate =
        icc -> new Estimate(icc.value(), icc.low(), icc.high());
    return new Reliability(
        series,
        result.subjects(),
        result.occasions(),
        result.leftOut(),
        estimate.apply(result.agreement()),
        estimate.apply(result.consistency()),
        result.sem(),
        result.mdc95());
  }
}
