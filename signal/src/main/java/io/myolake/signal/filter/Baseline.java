package io.myolake.signal.filter;

import io.myolake.settings.Arguments;
import io.myolake.settings.Numbers;
import io.myolake.settings.Parameter;
import io.myolake.signal.Doubles;
import io.myolake.signal.Signal;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Subtracts each channel's resting level. The levels follow the signal while the whole stream is at
 * rest, and stand still from a departure until the release that ends it. A release is told by its
 * shape, a fall to a small share of the peak, since drift may have moved the true level meanwhile.
 * All of that is judged on the means of short blocks, by their RMS distance over the channels.
 *
 * <p>It keeps its levels across a gap: a lost packet must not erase a hold.
 */
public final class Baseline implements Filter {
  static final Parameter<Duration> HOLD =
      Parameter.length("hold", "A departure that lasts longer than this becomes the resting level")
          .byDefault(Duration.ofMinutes(2));

  private static final double BLOCK_SECONDS = 0.25;

  /** The first blocks are taken for rest, to learn the noise. */
  private static final int LEARNING = 4;

  /** The shares by which the levels, the noise and the memory of a peak move in a block of rest. */
  private static final double FOLLOWING = 0.5;

  private static final double NOISE_FOLLOWING = 0.05;
  private static final double FORGETTING = 0.01;

  /**
   * A departure is above this many usual steps between blocks, and these shares of peak and level.
   */
  private static final double NOISES = 5;

  private static final double OF_PEAK = 0.02;
  private static final double OF_LEVEL = 0.001;

  /** A release ends below this share of its peak, with a step of less than the other. */
  private static final double RELEASED = 0.2;

  private static final double CALM = 0.01;

  private final int length;
  private final double longest;
  private final boolean presses;
  private final double[] levels;
  private final double[] sums;
  private final double[] counts;
  private final double[] previous;
  private int filled;
  private int blocks;
  private double noise;
  private double lastPeak;

  /** The current departure's peak, or 0 at rest, and for how many blocks it has been held. */
  private double peak;

  private int held;

  private Baseline(Signal signal, double rate, Duration hold) {
    length = (int) Math.max(1, Math.round(BLOCK_SECONDS * rate));
    longest = Numbers.seconds(hold) * rate / length;
    presses = signal.is("fmg", "foot-force");
    levels = new double[signal.channels()];
    sums = new double[levels.length];
    counts = new double[levels.length];
    previous = new double[levels.length];
    reset();
  }

  static Filter start(Arguments arguments, FilterContext site) {
    return new Baseline(site.signal(), site.rate(), arguments.get(HOLD));
  }

  /** With the default settings, for values of a stream that come at another rate, in Hz. */
  public static Baseline of(Signal signal, double rate) {
    return new Baseline(signal, rate, HOLD.usual());
  }

  @Override
  public void apply(double[][] values, long firstSample) {
    for (int i = 0; i < values[0].length; i++) {
      boolean any = false;
      for (int channel = 0; channel < values.length; channel++) {
        double x = values[channel][i];
        if (!Double.isNaN(x)) {
          any = true;
          levels[channel] = Double.isNaN(levels[channel]) ? x : levels[channel];
          sums[channel] += x;
          counts[channel]++;
          values[channel][i] = x - levels[channel];
        }
      }
      if (any && ++filled == length) {
        close();
      }
    }
  }

  private void close() {
    double[] means = new double[sums.length];
    Arrays.setAll(means, channel -> sums[channel] / counts[channel]);
    double distance = Doubles.distance(means, levels);
    double step = Doubles.distance(means, previous);
    double floor =
        Math.max(OF_PEAK * lastPeak, OF_LEVEL * Doubles.distance(means, new double[means.length]));
    if (blocks < LEARNING) {
      noise += Double.isNaN(step) ? 0 : (step - noise) / blocks;
      blocks++;
      follow(means, 1);
    } else if (peak == 0 && distance <= Math.max(NOISES * noise, floor)) {
      // Toward the block before, since this one may hold the very start of a contraction.
      follow(previous, FOLLOWING);
      noise +=
          Double.isNaN(step)
              ? 0
              : NOISE_FOLLOWING * (Math.min(step, Math.max(2 * noise, floor / NOISES)) - noise);
      lastPeak *= 1 - FORGETTING;
    } else {
      depart(means, distance, step, Math.max(NOISES * noise, floor));
    }
    System.arraycopy(means, 0, previous, 0, means.length);
    Arrays.fill(sums, 0);
    Arrays.fill(counts, 0);
    filled = 0;
  }

  private void depart(double[] means, double distance, double step, double threshold) {
    boolean low = distance <= Math.max(threshold, RELEASED * peak) || isRelieved(means);
    held = low || distance > 2 * peak ? 0 : held + 1;
    peak = Math.max(peak, distance);
    if ((low && step <= Math.max(threshold / 2, CALM * peak)) || held > longest) {
      follow(means, 1);
      lastPeak = Math.max(lastPeak, peak);
      peak = 0;
    }
  }

  /** Muscles bulge as they work. Less force nearly all round means that the level was not rest. */
  private boolean isRelieved(double[] means) {
    double balance = 0;
    for (int channel = 0; channel < means.length && presses; channel++) {
      double deviation = means[channel] - levels[channel];
      balance += Double.isNaN(deviation) ? 0 : deviation + Math.abs(deviation) / 2;
    }
    return balance < 0;
  }

  private void follow(double[] targets, double share) {
    for (int channel = 0; channel < levels.length; channel++) {
      levels[channel] +=
          Double.isNaN(targets[channel]) ? 0 : share * (targets[channel] - levels[channel]);
    }
  }

  /** Forgets the levels, for a signal that has become another. */
  public void reset() {
    Stream.of(levels, previous).forEach(row -> Arrays.fill(row, Double.NaN));
    Stream.of(sums, counts).forEach(row -> Arrays.fill(row, 0));
    filled = 0;
    blocks = 0;
    noise = 0;
    lastPeak = 0;
    peak = 0;
  }

  @Override
  public void write(DataOutput out) throws IOException {
    Doubles.write(out, levels, sums, counts, previous, new double[] {noise, lastPeak, peak});
    for (int count : List.of(filled, blocks, held)) {
      out.writeInt(count);
    }
  }

  @Override
  public void read(DataInput in) throws IOException {
    Doubles.read(in, levels, sums, counts, previous);
    noise = in.readDouble();
    lastPeak = in.readDouble();
    peak = in.readDouble();
    filled = in.readInt();
    blocks = in.readInt();
    held = in.readInt();
  }
}
