package io.myolake.signal.internal.noise;

import io.myolake.signal.Doubles;
import io.myolake.signal.Signal;
import io.myolake.signal.filter.Mains;
import io.myolake.signal.quality.Findings;
import io.myolake.signal.quality.Flag;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;

/**
 * Finds the hum that the filters have left. Hum of either grid, with all its harmonics, repeats
 * every tenth of a second. That is cheap to see, so the multiples are measured only in a channel
 * that has repeated for a while.
 */
final class LeftoverHum {
  private static final double PERIOD_SECONDS = 0.1;

  /** The mean correlation from which a channel is looked at. That of EMG alone stays under 0.15. */
  private static final double REPEATING = 0.2;

  private static final double MEMORY_SECONDS = 1;
  private static final int PAIRS = 32;
  private static final int MOST_MULTIPLES = 20;

  private final double rate;
  private final List<Integer> grids;
  private final int period;
  private final double share;
  private final double weight;
  private final double[] correlation;

  /** For windows that are so many samples apart. */
  LeftoverHum(Signal signal, int step, Mains mains, double share) {
    this.share = share;
    rate = signal.rate();
    grids = mains.candidates();
    period = signal.samples(PERIOD_SECONDS);
    weight = Math.min(0.1, step / rate / MEMORY_SECONDS);
    correlation = new double[signal.channels()];
  }

  /** Takes a channel of the next window whose filters have settled. */
  void inspect(int channel, double[] filtered, double[] raw, Findings findings) {
    if (2 * filtered.length < 3 * period || findings.grids() == 0) {
      return;
    }
    double product = 0;
    double squares = 0;
    // At a high rate, some of the pairs are enough for a mean over many windows.
    int stride = Math.max(1, period / PAIRS);
    for (int i = period; i < filtered.length; i += stride) {
      double now = filtered[i] - filtered[i - 1];
      double before = filtered[Math.max(1, i - period)] - filtered[Math.max(1, i - period) - 1];
      product += now * before;
      squares += now * now + before * before;
    }
    correlation[channel] +=
        weight * ((squares > 0 ? 2 * product / squares : 0) - correlation[channel]);
    if (correlation[channel] > REPEATING) {
      measure(channel, filtered, raw, findings);
    }
  }

  private void measure(int channel, double[] filtered, double[] raw, Findings findings) {
    double power =
        Doubles.variance(filtered, 0, filtered.length, Doubles.mean(filtered, 0, filtered.length));
    for (int grid = 0; grid < findings.grids(); grid++) {
      // A notch rings after an abrupt end, so the raw samples must have the hum too.
      if (Math.min(power, atMultiples(filtered, grids.get(grid), 1)) > share * power
          && atMultiples(raw, grids.get(grid), 1) > share * power) {
        findings.flag(Flag.HUM, channel);
        findings.addHum(grid, channel, atMultiples(raw, grids.get(grid), 2));
      }
    }
  }

  /**
   * The power at a frequency's multiples from one on, by Goertzel's method, in parts of up to 0.2
   * s.
   */
  private double atMultiples(double[] x, int hertz, int first) {
    int length = Math.min(x.length, 2 * period);
    int parts = x.length / length;
    double mean = Doubles.mean(x, 0, x.length);
    double power = 0;
    for (int multiple = first;
        multiple <= MOST_MULTIPLES && multiple * hertz < rate / 2;
        multiple++) {
      double factor = 2 * StrictMath.cos(2 * Math.PI * multiple * hertz / rate);
      for (int part = 0; part < parts; part++) {
        double last = 0;
        double before = 0;
        for (int i = part * length; i < (part + 1) * length; i++) {
          double next = x[i] - mean + factor * last - before;
          before = last;
          last = next;
        }
        power += last * last + before * before - factor * last * before;
      }
    }
    return 2 * power / ((double) length * length * parts);
  }

  /** Writes the state. */
  void write(DataOutput out) throws IOException {
    Doubles.write(out, correlation);
  }

  /** Takes on what {@link #write} wrote. */
  void read(DataInput in) throws IOException {
    Doubles.read(in, correlation);
  }
}
