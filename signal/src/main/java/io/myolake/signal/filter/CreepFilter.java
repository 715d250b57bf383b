package io.myolake.signal.filter;

import io.myolake.settings.Arguments;
import io.myolake.settings.Parameter;
import io.myolake.signal.Doubles;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/**
 * Undoes creep: after a step of load, a reading grows by a fixed share of the step for each tenfold
 * of time. That is modelled as a sum of slow followers of the load, one for each tenfold from
 * seconds to hours. The load at the start has an unknown past, so its creep is left to the
 * baseline.
 */
final class CreepFilter implements Filter {
  static final Parameter<Double> PER_DECADE =
      Parameter.number(
              "per-decade",
              0,
              0.15,
              "The share of a load by which the reading grows for each tenfold of time. auto: the profile's creep, else 0")
          .byDefaultAuto();

  /** With these time constants, in seconds, the followers add up to about log10(1 + t / 1 s). */
  private static final double[] SECONDS = {4, 40, 400, 4000, 40_000};

  private final double share;
  private final double[] speeds;

  /** Each channel's first sample, or NaN before it. */
  private final double[] origin;

  private final double[][] followers;

  private CreepFilter(double share, FilterContext site) {
    this.share = share;
    speeds =
        Arrays.stream(SECONDS)
            .map(seconds -> -StrictMath.expm1(-1 / (seconds * site.rate())))
            .toArray();
    origin = Doubles.filled(site.channels(), Double.NaN);
    followers = new double[site.channels()][SECONDS.length];
  }

  static Filter start(Arguments arguments, FilterContext site) {
    double share = site.stated(arguments, PER_DECADE, "creep").orElse(0.0);
    return share == 0 ? Filter.NONE : new CreepFilter(share, site);
  }

  @Override
  public void apply(double[][] values, long firstSample) {
    for (int channel = 0; channel < values.length; channel++) {
      double[] x = values[channel];
      double[] z = followers[channel];
      for (int i = 0; i < x.length; i++) {
        if (Double.isNaN(x[i])) {
          continue;
        }
        if (Double.isNaN(origin[channel])) {
          origin[channel] = x[i];
        }
        for (double follower : z) {
          x[i] -= share * follower;
        }
        for (int k = 0; k < z.length; k++) {
          z[k] += speeds[k] * (x[i] - origin[channel] - z[k]);
        }
      }
    }
  }

  @Override
  public void write(DataOutput out) throws IOException {
    Doubles.write(out, origin);
    Doubles.write(out, followers);
  }

  @Override
  public void read(DataInput in) throws IOException {
    Doubles.read(in, origin);
    Doubles.read(in, followers);
  }
}
