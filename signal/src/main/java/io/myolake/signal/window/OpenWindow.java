package io.myolake.signal.window;

import io.myolake.signal.Doubles;
import io.myolake.signal.Stored;
import io.myolake.signal.internal.ExtremeSamples;
import io.myolake.signal.internal.MissingSamples;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The samples of the window that is being filled, raw and filtered. Window {@code k} covers the
 * samples from {@code k * step} up to {@code k * step + size}, also after a gap.
 */
final class OpenWindow {
  private static final long NEVER = Long.MIN_VALUE / 2;

  final int size;
  final int step;
  final double[][] raw;

  /** The number of the sample after each channel's latest missing one, once filtered. */
  final long[] gapEnd;

  private final int decimation;
  private final double[][] filtered;
  private final double[][] kept;
  private long start;

  OpenWindow(int size, int step, int decimation, int channels) {
    this.size = size;
    this.step = step;
    this.decimation = decimation;
    raw = new double[channels][size];
    filtered = new double[channels][size];
    kept = decimation == 1 ? filtered : new double[channels][size / decimation];
    gapEnd = new long[channels];
    Arrays.fill(gapEnd, NEVER);
  }

  long start() {
    return start;
  }

  long end() {
    return start + size;
  }

  /** Passes over the missing samples before one. */
  void skipTo(long sample) {
    Arrays.fill(gapEnd, sample);
    start = Math.max(start, (sample + step - 1) / step * step);
  }

  /** Takes samples up to its end at most. The one at {@code from} has the number {@code sample}. */
  void take(double[][] rawBlock, double[][] filteredBlock, int from, int to, long sample) {
    // Where the step is longer than the window, some samples are in no window.
    int first = (int) Math.min(to, from + Math.max(0, start - sample));
    int at = (int) Math.max(0, sample - start);
    for (int channel = 0; channel < raw.length; channel++) {
      double[] x = filteredBlock[channel];
      for (int i = MissingSamples.mayBeIn(x, from, to) ? from : to; i < to; i++) {
        if (Double.isNaN(x[i])) {
          gapEnd[channel] = sample + i - from + 1;
        }
      }
      System.arraycopy(rawBlock[channel], first, raw[channel], at, to - first);
      System.arraycopy(x, first, filtered[channel], at, to - first);
    }
  }

  /** The channels that miss a sample. */
  BitSet absent() {
    BitSet absent = new BitSet();
    for (int channel = 0; channel < gapEnd.length; channel++) {
      if (gapEnd[channel] > start) {
        absent.set(channel);
      }
    }
    return absent;
  }

  /** Those of the absent channels that have an extreme sample. */
  BitSet extreme(BitSet absent) {
    BitSet extreme = new BitSet();
    for (int channel = absent.nextSetBit(0);
        channel >= 0;
        channel = absent.nextSetBit(channel + 1)) {
      extreme.set(channel, ExtremeSamples.anyIn(raw[channel]));
    }
    return extreme;
  }

  /** The filtered samples that decimation leaves, by channel. */
  double[][] samples() {
    for (int channel = 0; channel < kept.length && decimation > 1; channel++) {
      double[] all = filtered[channel];
      Arrays.setAll(kept[channel], i -> all[(i + 1) * decimation - 1]);
    }
    return kept;
  }

  /** Moves on to the next window. */
  void advance() {
    for (int channel = 0; channel < raw.length && step < size; channel++) {
      System.arraycopy(raw[channel], step, raw[channel], 0, size - step);
      System.arraycopy(filtered[channel], step, filtered[channel], 0, size - step);
    }
    start += step;
  }

  void write(DataOutput out) throws IOException {
    out.writeLong(start);
    Stored.writeLongs(out, gapEnd);
    Doubles.write(out, raw);
    Doubles.write(out, filtered);
  }

  /** The caller has read the first value. */
  void read(long firstSample, DataInput in) throws IOException {
    start = firstSample;
    Stored.readLongs(in, gapEnd);
    Doubles.read(in, raw);
    Doubles.read(in, filtered);
  }
}
