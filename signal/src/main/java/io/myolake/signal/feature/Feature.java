package io.myolake.signal.feature;

import java.util.Locale;
import java.util.function.ToDoubleFunction;

/** The features, under LibEMG's names. A new one is a kernel and a line here. */
public enum Feature {
  MAV("Mean absolute value, in the stream's unit", TimeDomain::meanAbsoluteValue),
  RMS("Root mean square, in the stream's unit", TimeDomain::rootMeanSquare),
  WL(
      "Waveform length: the sum of absolute differences, in the stream's unit",
      TimeDomain::waveformLength),
  ZC(
      "Zero crossings: the count of neighbours of strictly opposite sign",
      TimeDomain::zeroCrossings),
  SSC(
      "Slope sign changes: the count of inner samples that are a peak, a trough or level with a neighbour",
      TimeDomain::slopeSignChanges),
  MNF("Mean frequency of the power spectrum, in Hz", FrequencyDomain::meanFrequency),
  MDF("Median frequency of the power spectrum, in Hz", FrequencyDomain::medianFrequency);

  private final String spelling = name().toLowerCase(Locale.ROOT);
  private final String description;

  @SuppressWarnings("ImmutableEnumChecker") // Kernels are static methods.
  private final ToDoubleFunction<Window> kernel;

  Feature(String description, ToDoubleFunction<Window> kernel) {
    this.description = description;
    this.kernel = kernel;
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
