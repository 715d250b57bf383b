package io.myolake.signal.filter;

import io.myolake.settings.Arguments;
import io.myolake.settings.Parameter;

/** Brings an amplitude that changes with temperature to what it would be at a reference. */
final class TemperatureCompensation {
  static final Parameter<Double> COEFFICIENT =
      Parameter.number(
              "coefficient",
              -0.1,
              0.1,
              "The share by which the amplitude grows for each °C. auto: the profile's temperature-coefficient, else 0")
          .byDefaultAuto();
  static final Parameter<Double> REFERENCE =
      Parameter.number("reference", -50, 100, "In °C").byDefault(33.0);

  /** A gain further from 1 than this factor means a broken thermometer, and is not applied. */
  private static final double MOST_GAIN = 4;

  private TemperatureCompensation() {}

  static Filter start(Arguments arguments, FilterContext site) {
    double coefficient = site.stated(arguments, COEFFICIENT, "temperature-coefficient").orElse(0.0);
    double reference = arguments.get(REFERENCE);
    if (coefficient == 0) {
      return Filter.NONE;
    }
    return (values, firstSample) -> {
      for (int i = 0; i < values[0].length; i++) {
        double gain =
            1 + coefficient * (site.temperature().applyAsDouble(firstSample + i) - reference);
        if (gain > 1 / MOST_GAIN && gain < MOST_GAIN) {
          for (double[] x : values) {
            x[i] /= gain;
          }
        }
      }
    };
  }
}
