package io.myolake.signal.contraction;

import io.myolake.signal.Doubles;
import io.myolake.signal.Signal;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/** Cuts a stream into short, adjoining hops, and measures each channel in each. */
final class HopMeter {
  /** The time constant with which an oscillating signal's offset is followed, in seconds. */
  private static final double OFFSET_SECONDS = 0.25;

  final int length;
  private final boolean oscillates;
  private final double following;
  private final double[] sums;
  private final double[] squares;
  private final double[] offsets;
  private long next;

  /** Takes a hop that has a value in some channel. The others are NaN. */
  interface Sink {
    /**
     * Powers are mean squares, for an oscillating signal about its offset. The arrays are reused.
     */
    void hop(long endSample, double[] means, double[] powers);
  }

  /** Sees samples that lie in one hop. The one at {@code from} has the number {@code sample}. */
  interface Part {
    void see(int from, int to, long sample);
  }

  HopMeter(Signal signal, double seconds) {
    length = signal.samples(seconds);
    oscillates = signal.oscillates();
    following = length / (length + OFFSET_SECONDS * signal.rate());
    sums = new double[signal.channels()];
    squares = new double[signal.channels()];
    offsets = Doubles.filled(signal.channels(), oscillates ? Double.NaN : 0);
  }

  /**
   * Takes samples, of which the one at {@code from} has the number {@code sample}.
   *
   * @param parts sees the samples of each hop before the sink gets that hop
   */
  void take(double[][] values, int from, int to, long sample, Part parts, Sink sink) {
    for (int at = from; at < to; ) {
      long number = sample + at - from;
      int until = (int) Math.min(to, at + length - number % length);
      parts.see(at, until, number);
      add(values, at, until, number, sink);
      at = until;
    }
  }

  private void add(double[][] values, int from, int to, long sample, Sink sink) {
    if (sample % length == 0 || sample != next) {
      Arrays.fill(sums, sample % length == 0 ? 0 : Double.NaN);
      Arrays.fill(squares, sample % length == 0 ? 0 : Double.NaN);
    }
    for (int channel = 0; channel < values.length; channel++) {
      double[] x = values[channel];
      double sum = sums[channel];
      double square = squares[channel];
      double offset = offsets[channel];
      for (int i = from; i < to; i++) {
        sum += x[i];
        square += (x[i] - offset) * (x[i] - offset);
      }
      sums[channel] = sum;
      squares[channel] = square;
    }
    next = sample + to - from;
    if (next % length == 0) {
      close(sink);
    }
  }

  private void close(Sink sink) {
    boolean any = false;
    for (int channel = 0; channel < sums.length; channel++) {
      sums[channel] /= length;
      squares[channel] /= length;
      if (!Double.isNaN(sums[channel])) {
        any = true;
        if (oscillates) {
          double offset = offsets[channel];
          offsets[channel] =
              Double.isNaN(offset) ? sums[channel] : offset + following * (sums[channel] - offset);
        }
      }
    }
    if (any) {
      sink.hop(next, sums, squares);
    }
  }

  void write(DataOutput out) throws IOException {
    out.writeLong(next);
    Doubles.write(out, sums, squares, offsets);
  }

  void read(DataInput in) throws IOException {
    next = in.readLong();
    Doubles.read(in, sums, squares, offsets);
  }
}
