package io.myolake.signal.filter;

import io.myolake.settings.Arguments;
import io.myolake.settings.Numbers;
import io.myolake.settings.Parameter;
import io.myolake.signal.Doubles;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;

/** The mean of each channel's latest samples, or what is left without it. */
final class MovingAverage implements Filter {
  static final Parameter<Duration> LENGTH =
      Parameter.length("length", "Of the average").byDefault(Duration.ofMillis(100));

  private static final int MOST_VALUES = 1 << 22;

  private final boolean subtracts;

  /** The latest samples by channel, less {@link #origin}, each at its number modulo the length. */
  private final double[][] latest;

  private final double[] sums;

  /** The first sample of each channel's current run, or NaN between runs. */
  private final double[] origin;

  private MovingAverage(FilterKind kind, Arguments arguments, FilterContext site) {
    int length = site.signal().samples(Numbers.seconds(arguments.get(LENGTH)));
    if (length < 2 || length > MOST_VALUES / site.channels()) {
      throw new IllegalArgumentException(
          "Invalid %s length %s: must be 2 to %d samples at %s Hz"
              .formatted(
                  kind,
                  Numbers.plain(arguments.get(LENGTH)),
                  MOST_VALUES / site.channels(),
                  Numbers.plain(site.rate())));
    }
    subtracts = kind == FilterKind.REMOVE_OFFSET;
    latest = new double[site.channels()][length];
    sums = new double[site.channels()];
    origin = Doubles.filled(site.channels(), Double.NaN);
  }

  static Filter kept(Arguments arguments, FilterContext site) {
    return new MovingAverage(FilterKind.MOVING_AVERAGE, arguments, site);
  }

  static Filter subtracted(Arguments arguments, FilterContext site) {
    return new MovingAverage(FilterKind.REMOVE_OFFSET, arguments, site);
  }

  @Override
  public void apply(double[][] values, long firstSample) {
    for (int channel = 0; channel < values.length; channel++) {
      double[] x = values[channel];
      double[] ring = latest[channel];
      for (int i = 0; i < x.length; i++) {
        if (Double.isNaN(x[i])) {
          origin[channel] = Double.NaN;
          continue;
        }
        if (Double.isNaN(origin[channel])) {
          origin[channel] = x[i];
          sums[channel] = 0;
          Arrays.fill(ring, 0);
        }
        int at = (int) ((firstSample + i) % ring.length);
        double value = x[i] - origin[channel];
        sums[channel] += value - ring[at];
        ring[at] = value;
        if (at == 0) {
          // Summed anew on each round, so that rounding errors do not pile up.
          sums[channel] = Doubles.mean(ring, 0, ring.length) * ring.length;
        }
        double mean = sums[channel] / ring.length;
        x[i] = subtracts ? value - mean : origin[channel] + mean;
      }
    }
  }

  @Override
  public void restart() {
    Arrays.fill(origin, Double.NaN);
  }

  @Override
  public long settlingSamples() {
    return latest[0].length;
  }

  @Override
  public void write(DataOutput out) throws IOException {
    Doubles.write(out, latest);
    Doubles.write(out, sums, origin);
  }

  @Override
  public void read(DataInput in) throws IOException {
    Doubles.read(in, latest);
    Doubles.read(in, sums, origin);
  }
}
