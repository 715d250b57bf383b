package io.myolake.signal.filter;

import io.myolake.signal.Doubles;
import io.myolake.signal.Simd;
import io.myolake.signal.internal.MissingSamples;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Second-order sections in series, in transposed direct form II.
 *
 * <p>Each channel is filtered relative to its first sample, whose steady response is added back.
 * That equals a start from the steady state, and makes a flat channel come out exactly flat.
 */
final class Cascade implements Filter {
  private static final int ABREAST = 4;

  /** With fewer channels, most lanes would be empty. */
  private static final int LEAST_LANES = 3;

  private static final @Nullable ThreadLocal<CascadeLanes> LANES =
      Simd.perThread(CascadeLanes.class, "VectorCascade");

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
    apply(values, from, to, LANES == null ? null : LANES.get());
  }

  /** Without lanes, this is the reference that they are tested against. */
  void apply(double[][] values, int from, int to, @Nullable CascadeLanes lanes) {
    int channel = 0;
    while (channel < values.length && from < to) {
      int end = Math.min(values.length, channel + (lanes == null ? ABREAST : lanes.count()));
      if (end - channel < (lanes == null ? ABREAST : LEAST_LANES)
          || missesAny(values, channel, end, from, to)) {
        filterRuns(channel, values[channel], from, to);
        end = channel + 1;
      } else if (lanes == null) {
        filterAbreast(values, channel, from, to);
      } else {
        filterInLanes(lanes, values, channel, end, from, to);
      }
      channel = end;
    }
  }

  private static boolean missesAny(double[][] values, int first, int end, int from, int to) {
    for (int channel = first; channel < end; channel++) {
      if (MissingSamples.mayBeIn(values[channel], from, to)) {
        return true;
      }
    }
    return false;
  }

  private void filterInLanes(
      CascadeLanes lanes, double[][] values, int first, int end, int from, int to) {
    for (int channel = first; channel < end; channel++) {
      begin(channel, values[channel][from]);
    }
    for (int start = from; start < to; start += CascadeLanes.SAMPLES) {
      lanes.load(values, first, start, Math.min(to, start + CascadeLanes.SAMPLES), origin);
      for (int s = 0; s < sections.length; s++) {
        lanes.filter(sections[s], delays, 2 * s);
      }
      lanes.store(values, origin, steadyGain);
    }
  }

  /**
   * The same arithmetic as for one channel, which alone would wait for its last result most of the
   * time.
   */
  private void filterAbreast(double[][] values, int first, int from, int to) {
    for (int channel = first; channel < first + ABREAST; channel++) {
      shift(values[channel], from, to, -begin(channel, values[channel][from]));
    }
    for (int s = 0; s < sections.length; s++) {
      section(s, values, first, from, to);
    }
    for (int channel = first; channel < first + ABREAST; channel++) {
      shift(values[channel], from, to, steadyGain * origin[channel]);
    }
  }

  private static void shift(double[] x, int from, int to, double by) {
    for (int i = from; i < to; i++) {
      x[i] += by;
    }
  }

  private void section(int s, double[][] values, int first, int from, int to) {
    Biquad section = sections[s];
    double b0 = section.b0();
    double b1 = section.b1();
    double b2 = section.b2();
    double a1 = section.a1();
    double a2 = section.a2();
    double[] p = values[first];
    double[] q = values[first + 1];
    double[] r = values[first + 2];
    double[] t = values[first + 3];
    double p1 = delays[first][2 * s];
    double p2 = delays[first][2 * s + 1];
    double q1 = delays[first + 1][2 * s];
    double q2 = delays[first + 1][2 * s + 1];
    double r1 = delays[first + 2][2 * s];
    double r2 = delays[first + 2][2 * s + 1];
    double t1 = delays[first + 3][2 * s];
    double t2 = delays[first + 3][2 * s + 1];
    for (int i = from; i < to; i++) {
      double in = p[i];
      double out = b0 * in + p1;
      p1 = b1 * in + p2 - a1 * out;
      p2 = b2 * in - a2 * out;
      p[i] = out;
      in = q[i];
      out = b0 * in + q1;
      q1 = b1 * in + q2 - a1 * out;
      q2 = b2 * in - a2 * out;
      q[i] = out;
      in = r[i];
      out = b0 * in + r1;
      r1 = b1 * in + r2 - a1 * out;
      r2 = b2 * in - a2 * out;
      r[i] = out;
      in = t[i];
      out = b0 * in + t1;
      t1 = b1 * in + t2 - a1 * out;
      t2 = b2 * in - a2 * out;
      t[i] = out;
    }
    delays[first][2 * s] = p1;
    delays[first][2 * s + 1] = p2;
    delays[first + 1][2 * s] = q1;
    delays[first + 1][2 * s + 1] = q2;
    delays[first + 2][2 * s] = r1;
    delays[first + 2][2 * s + 1] = r2;
    delays[first + 3][2 * s] = t1;
    delays[first + 3][2 * s + 1] = t2;
  }

  private void filterRuns(int channel, double[] x, int from, int to) {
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

  /** Begins a run with a sample unless one is under way, and gives its origin. */
  private double begin(int channel, double sample) {
    if (Double.isNaN(origin[channel])) {
      origin[channel] = sample;
      Arrays.fill(delays[channel], 0);
    }
    return origin[channel];
  }

  private void filter(int channel, double[] x, int from, int to) {
    if (from == to) {
      return;
    }
    double[] z = delays[channel];
    double zero = begin(channel, x[from]);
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
