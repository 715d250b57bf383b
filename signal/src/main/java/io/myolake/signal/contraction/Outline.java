package io.myolake.signal.contraction;

import io.myolake.signal.Doubles;
import io.myolake.signal.Signal;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * Each EMG channel's RMS every 25 ms, in runs of 10 s. Windows are too long to show when in a
 * stride a muscle works.
 */
public final class Outline {
  private static final int HOPS = 400;

  private final HopMeter hops;
  private final double[][] open;

  /** The number of the open run, and how many hops it has up to its last with a value. */
  private long run;

  private int filled;

  /**
   * One channel's run.
   *
   * @param channel from 0
   * @param rms NaN for a hop that lacks a sample
   */
  @SuppressWarnings("ArrayRecordComponent") // They are never compared.
  public record Run(int channel, long firstSample, long endSample, float[] rms) {}

  public Outline(Signal signal) {
    hops = new HopMeter(signal, PowerEnvelope.HOP_SECONDS);
    open = new double[signal.channels()][];
    Arrays.setAll(open, channel -> Doubles.filled(HOPS, Double.NaN));
  }

  /** Takes filtered samples, of which the one at {@code from} has the number {@code sample}. */
  public void take(double[][] values, int from, int to, long sample, Consumer<Run> runs) {
    hops.take(
        values,
        from,
        to,
        sample,
        (first, end, number) -> {},
        (end, means, powers) -> {
          long hop = end / hops.length - 1;
          if (hop / HOPS != run) {
            close(HOPS, runs);
            run = hop / HOPS;
          }
          filled = (int) (hop % HOPS) + 1;
          for (int channel = 0; channel < open.length; channel++) {
            open[channel][filled - 1] = Math.sqrt(powers[channel]);
          }
        });
  }

  /** Gives the last runs. */
  public void finish(Consumer<Run> runs) {
    close(filled, runs);
  }

  private void close(int length, Consumer<Run> runs) {
    for (int channel = 0; channel < open.length && filled > 0; channel++) {
      float[] rms = new float[length];
      for (int i = 0; i < length; i++) {
        rms[i] = open[channel][i] < Float.MAX_VALUE ? (float) open[channel][i] : Float.NaN;
      }
      runs.accept(
          new Run(channel, run * HOPS * hops.length, (run * HOPS + length) * hops.length, rms));
      Arrays.fill(open[channel], Double.NaN);
    }
    filled = 0;
  }

  /** Writes the state. */
  public void write(DataOutput out) throws IOException {
    hops.write(out);
    out.writeLong(run);
    out.writeInt(filled);
    for (double[] channel : open) {
      Doubles.writeSized(out, Arrays.copyOf(channel, filled));
    }
  }

  /** Takes on the state that another wrote for the same signal. */
  public void read(DataInput in) throws IOException {
    hops.read(in);
    run = in.readLong();
    filled = in.readInt();
    for (double[] channel : open) {
      System.arraycopy(Doubles.readSized(in), 0, channel, 0, filled);
    }
  }
}
