package io.myolake.signal.filter;

import io.myolake.signal.Doubles;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/**
 * Second-order sections in series, in transposed direct form II.
 *
 * <p>Each channel is filtered relative to its first sample, whose steady response is added back.
 * That equals a start from the steady state, and makes a flat channel come out exactly flat.
 */
final class Cascade implements Filter {
  private final Biquad[] sections;
  private final double steadyGain;

  /** The first sample of each channel's current run, or NaN between runs. */
  private final double[] origin;

  /** Two delays for each section, by channel. */
  private final double[][] delays;

  Cascade(List<Biquad> sections, double steadyGain, int channels) {
    this.sections = sections.toArray(new Biquad[0]);
    this.steadyGain = steadyGain;
    this.origin = new double[channels];
    this.delays = new double[channels][2 * sections.size()];
    restart();
  }

  @Override
  public void apply(double[][] values, long firstSample) {
    apply(values, 0, values[0].length);
  }

  void apply(double[][] values, int from, int to) {
    for (int channel = 0; channel < values.length; channel++) {
      double[] x = values[channel];
      int start = from;
      for (int i = from; i < to; i++) {
        if (Double.isNaN(x[i])) {
          filter(channel, x, start, i);
          origin[channel] = Double.NaN;
          start = i + 1;
        }
      }
      filter(channel, x, start, to);
    }
  }

  private void filter(int channel, double[] x, int from, int to) {
    if (from == to) {
      return;
    }
    double[] z = delays[channel];
    if (Double.isNaN(origin[channel])) {
      origin[channel] = x[from];
      Arrays.fill(z, 0);
    }
    double zero = origin[channel];
    double steady = steadyGain * zero;
    for (int i = from; i < to; i++) {
      double value = x[i] - zero;
      for (int s = 0; s < sections.length; s++) {
        Biquad section = sections[s];
        double out = section.b0() * value + z[2 * s];
        z[2 * s] = section.b1() * value + z[2 * s + 1] - section.a1() * out;
        z[2 * s + 1] = section.b2() * value - section.a2() * out;
        value = out;
      }
      x[i] = value + steady;
    }
  }

  @Override
  public void restart() {
    Arrays.fill(origin, Double.NaN);
  }

  @Override
  public long settlingSamples() {
    return Arrays.stream(sections).mapToLong(Biquad::settlingSamples).max().orElse(0);
  }

  @Override
  public void write(DataOutput out) throws IOException {
    Doubles.write(out, origin);
    Doubles.write(out, delays);
  }

  @Override
  public void read(DataInput in) throws IOException {
    Doubles.read(in, origin);
    Doubles.read(in, delays);
  }
}
