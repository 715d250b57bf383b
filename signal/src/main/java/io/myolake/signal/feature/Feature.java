package io.myolake.signal.feature;

import java.util.Locale;
import java.util.function.ToDoubleFunction;

/** The features, under LibEMG's names. A new one is a kernel and a line here. */
public enum Feature {
  MAV(Kind.AMPLITUDE, "Mean absolute value, in the stream's unit", TimeDomain::meanAbsoluteValue),
  RMS(Kind.AMPLITUDE, "Root mean square, in the stream's unit", TimeDomain::rootMeanSquare),
  WL(
      Kind.AMPLITUDE,
      "Waveform length: the sum of absolute differences, in the stream's unit",
      TimeDomain::waveformLength),
  ZC(
      Kind.COUNT,
      "Zero crossings: the count of neighbours of strictly opposite sign",
      TimeDomain::zeroCrossings),
  SSC(
      Kind.COUNT,
      "Slope sign changes: the count of inner samples that are a peak, a trough or level with a neighbour",
      TimeDomain::slopeSignChanges),
  MNF(
      Kind.FREQUENCY,
      "Mean frequency of the power spectrum, in Hz",
      FrequencyDomain::meanFrequency),
  MDF(
      Kind.FREQUENCY,
      "Median frequency of the power spectrum, in Hz",
      FrequencyDomain::medianFrequency);

  /** What sort of quantity a feature is, which decides how it is corrected. None is negative. */
  public enum Kind {
    /** Grows in proportion to the signal. */
    AMPLITUDE,
    /** Counts events in the window, whatever the signal's size. */
    COUNT,
    /** Describes the spectrum, whatever the signal's size. */
    FREQUENCY
  }

  private final Kind kind;
  private final String spelling = name().toLowerCase(Locale.ROOT);
  private final String description;

  @SuppressWarnings("ImmutableEnumChecker") // Kernels are static methods.
  private final ToDoubleFunction<Window> kernel;

  Feature(Kind kind, String description, ToDoubleFunction<Window> kernel) {
    this.kind = kind;
    this.description = description;
    this.kernel = kernel;
  }

  /** The sort of quantity. */
  public Kind kind() {
    return kind;
  }

  /** The meaning and the unit, for the column's comment. */
  public String description() {
    return description;
  }

  /** The feature's value, or NaN where it is undefined. */
  public double of(Window window) {
    return kernel.applyAsDouble(window);
  }

  /** The name in recipes, and of the column. */
  @Override
  public String toString() {
    return spelling;
  }
}
