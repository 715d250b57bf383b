package io.myolake.signal.filter;

import io.myolake.settings.Arguments;
import io.myolake.settings.Numbers;
import io.myolake.settings.Parameter;
import io.myolake.settings.Setting;

/** The low-pass before decimation. The samples are left out later, where windows are cut. */
final class Decimation {
  static final Parameter<Double> RATE =
      Parameter.number(
          "rate", 0.001, 1_000_000, "In Hz. The nearest rate is taken that divides the stream's");
  static final Parameter<Boolean> ANTI_ALIAS =
      Parameter.of(
              "anti-alias",
              "true, false",
              "Whether a Butterworth low-pass of order 8 at 0.4 times the new rate comes first",
              Setting::truth)
          .byDefault(true);

  private Decimation() {}

  /** How many samples there are for each that is kept. */
  static int factor(Arguments arguments, FilterContext site) {
    double wanted = arguments.get(RATE);
    long factor = Math.round(site.rate() / wanted);
    if (wanted > site.rate()) {
      throw new IllegalArgumentException(
          "Invalid decimate rate %s Hz: must not be above the rate of %s Hz"
              .formatted(Numbers.plain(wanted), Numbers.plain(site.rate())));
    }
    return (int) factor;
  }

  static Filter start(Arguments arguments, FilterContext site) {
    int factor = factor(arguments, site);
    return factor > 1 && arguments.get(ANTI_ALIAS)
        ? new Cascade(Butterworth.lowPass(8, 0.4 / factor, 1), 1, site.channels())
        : Filter.NONE;
  }
}
