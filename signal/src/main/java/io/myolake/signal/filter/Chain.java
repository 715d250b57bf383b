package io.myolake.signal.filter;

import io.myolake.signal.Doubles;
import io.myolake.signal.Signal;
import io.myolake.signal.internal.ExtremeSamples;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.LongToDoubleFunction;

/**
 * A stream's filters, in order. The signal can also be had as it is before the first that rectifies
 * or decimates, where it still has its spectrum and its timing.
 */
public final class Chain {
  private final List<Filter> filters;

  /** How many filters come before the tap. */
  private final int conditioning;

  private final int decimation;
  private final boolean rectifies;
  private LongToDoubleFunction temperature = sample -> Double.NaN;

  /**
   * Designs the filters for a stream.
   *
   * @throws IllegalArgumentException naming the setting that is impossible for it
   */
  public Chain(List<FilterSpec> specs, Signal signal, Mains mains) {
    FilterContext site =
        new FilterContext(signal, mains, sample -> temperature.applyAsDouble(sample));
    filters = specs.stream().map(spec -> spec.kind().start(spec.arguments(), site)).toList();
    conditioning =
        (int)
            specs.stream()
                .map(FilterSpec::kind)
                .takeWhile(kind -> kind != FilterKind.RECTIFY && kind != FilterKind.DECIMATE)
                .count();
    rectifies = specs.stream().anyMatch(spec -> spec.kind() == FilterKind.RECTIFY);
    decimation =
        specs.stream()
            .filter(spec -> spec.kind() == FilterKind.DECIMATE)
            .mapToInt(spec -> Decimation.factor(spec.arguments(), site))
            .findFirst()
            .orElse(1);
  }

  /** Whether it makes an envelope of the signal. */
  public boolean rectifies() {
    return rectifies;
  }

  /** Of how many samples the last is to be kept. */
  public int decimation() {
    return decimation;
  }

  /** How many samples the slowest filter's start takes to fade to 5 %. */
  public long settlingSamples() {
    return filters.stream().mapToLong(Filter::settlingSamples).max().orElse(0);
  }

  /** The mains frequency in Hz, as given or as found so far. */
  public OptionalInt mains() {
    return filters.stream().flatMapToInt(filter -> filter.mains().stream()).findFirst();
  }

  /** Starts again, after samples that were skipped. */
  public void restart() {
    filters.forEach(Filter::restart);
  }

  /**
   * Takes a block through the filters before the tap.
   *
   * @param raw by channel, with NaN for a missing sample, as which an extreme one counts; not
   *     changed
   * @param celsius from a sample's number to the temperature then, or NaN
   */
  public double[][] condition(double[][] raw, long firstSample, LongToDoubleFunction celsius) {
    temperature = celsius;
    return through(filters.subList(0, conditioning), ExtremeSamples.asMissing(raw), firstSample);
  }

  /** Takes what {@link #condition} gave through the other filters, without changing it. */
  public double[][] finish(double[][] conditioned, long firstSample) {
    return through(filters.subList(conditioning, filters.size()), conditioned, firstSample);
  }

  private static double[][] through(List<Filter> part, double[][] input, long firstSample) {
    double[][] values = part.isEmpty() ? input : Doubles.copy(input);
    for (int i = 0; i < part.size(); i++) {
      part.get(i).apply(values, firstSample);
    }
    return values;
  }

  /** Writes the state. */
  public void write(DataOutput out) throws IOException {
    for (Filter filter : filters) {
      filter.write(out);
    }
  }

  /** Takes on the state written by a chain that was made with the same arguments. */
  public void read(DataInput in) throws IOException {
    for (Filter filter : filters) {
      filter.read(in);
    }
  }
}
