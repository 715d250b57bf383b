package io.myolake.signal.filter;

import io.myolake.settings.Arguments;
import io.myolake.settings.Numbers;
import io.myolake.settings.Parameter;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** The filters that are cascades of second-order sections, from their parameters. */
final class CascadeDesigns {
  private static final double LOWEST = 0.001;
  private static final double HIGHEST = 500_000;

  static final Parameter<Double> Q =
      Parameter.number("q", 1, 1000, "Each notch's frequency over its width").byDefault(40.0);
  static final Parameter<Integer> HARMONICS =
      Parameter.whole(
              "harmonics",
              1,
              64,
              "How many multiples, counting the mains frequency itself, as far as they are below half the rate")
          .byDefault(1);
  static final Parameter<Integer> ORDER =
      Parameter.whole("order", 1, 64, "As in SciPy's butter").byDefault(3);
  static final Parameter<Double> LOW = Parameter.number("low", LOWEST, HIGHEST, "In Hz");
  static final Parameter<Double> HIGH = upperEdge("high");
  static final Parameter<Double> HIGH_PASS_CUTOFF =
      Parameter.number("cutoff", LOWEST, HIGHEST, "In Hz");
  static final Parameter<Double> LOW_PASS_CUTOFF = upperEdge("cutoff");
  static final Parameter<Duration> TIME_CONSTANT =
      Parameter.length("time-constant", "In which it covers 63 % of a step")
          .byDefault(Duration.ofMillis(100));

  static final Parameter<Double> HEARTBEAT_CUTOFF =
      Parameter.number("cutoff", LOWEST, HIGHEST, "In Hz").byDefault(40.0);

  private CascadeDesigns() {}

  private static Parameter<Double> upperEdge(String name) {
    return Parameter.number(
            name,
            LOWEST,
            HIGHEST,
            "In Hz. auto: 450 for emg, 99 for mmg, else 5; none if that is not below half the rate")
        .byDefaultAuto();
  }

  static Filter notch(Arguments arguments, FilterContext site) {
    return new MainsNotch(
        site.mains(), arguments.get(Q), arguments.get(HARMONICS), site.rate(), site.channels());
  }

  static Filter bandPass(Arguments arguments, FilterContext site) {
    double low = belowNyquist("band-pass low", arguments.get(LOW), site);
    double high = upper("band-pass high", arguments.find(HIGH), site);
    if (high <= low) {
      throw new IllegalArgumentException(
          "Invalid band-pass low %s Hz: must be below its high of %s Hz"
              .formatted(Numbers.plain(low), Numbers.plain(high)));
    }
    int order = arguments.get(ORDER);
    return new Cascade(
        Double.isInfinite(high)
            ? Butterworth.highPass(order, low, site.rate())
            : Butterworth.bandPass(order, low, high, site.rate()),
        0,
        site.channels());
  }

  static Filter highPass(Arguments arguments, FilterContext site) {
    double cutoff = belowNyquist("high-pass cutoff", arguments.get(HIGH_PASS_CUTOFF), site);
    return new Cascade(
        Butterworth.highPass(arguments.get(ORDER), cutoff, site.rate()), 0, site.channels());
  }

  static Filter heartbeat(Arguments arguments, FilterContext site) {
    double cutoff = belowNyquist("heartbeat cutoff", arguments.get(HEARTBEAT_CUTOFF), site);
    return new Cascade(Butterworth.highPass(6, cutoff, site.rate()), 0, site.channels());
  }

  static Filter lowPass(Arguments arguments, FilterContext site) {
    double cutoff = upper("low-pass cutoff", arguments.find(LOW_PASS_CUTOFF), site);
    return Double.isInfinite(cutoff)
        ? Filter.NONE
        : new Cascade(
            Butterworth.lowPass(arguments.get(ORDER), cutoff, site.rate()), 1, site.channels());
  }

  static Filter smooth(Arguments arguments, FilterContext site) {
    double kept =
        StrictMath.exp(-1 / (Numbers.seconds(arguments.get(TIME_CONSTANT)) * site.rate()));
    return new Cascade(List.of(new Biquad(1 - kept, 0, 0, -kept, 0)), 1, site.channels());
  }

  /** Infinite for none. */
  private static double upper(String setting, Optional<Double> given, FilterContext site) {
    if (given.isPresent()) {
      return belowNyquist(setting, given.get(), site);
    }
    double usual = site.signal().is("emg") ? 450 : site.signal().is("mmg") ? 99 : 5;
    return usual < site.rate() / 2 ? usual : Double.POSITIVE_INFINITY;
  }

  private static double belowNyquist(String setting, double hertz, FilterContext site) {
    if (hertz >= site.rate() / 2) {
      throw new IllegalArgumentException(
          "Invalid %s %s Hz: must be below half the rate of %s Hz"
              .formatted(setting, Numbers.plain(hertz), Numbers.plain(site.rate())));
    }
    return hertz;
  }
}
