package io.myolake.signal.internal.tremor;

import io.myolake.settings.Numbers;
import io.myolake.signal.Doubles;
import io.myolake.signal.Signal;
import io.myolake.signal.Stored;
import io.myolake.signal.internal.ExtremeSamples;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a stream into windows of 4 s, counted from its first sample, and measures their tremor. EMG
 * is first rectified, and a fast stream is averaged down to about 200 Hz.
 */
public final class TremorMeter {
  private static final double WINDOW_SECONDS = 4;
  private static final double LOWEST_RATE = 16;
  private static final double USUAL_RATE = 200;

  /** Below this, EMG has only the motion of its electrodes. In Hz. */
  private static final double EMG_FROM = 20;

  /** In (deg/s)². */
  private static final double MOST_AT_REST = 50;

  private static final double MOST_MISSING = 0.1;

  private final Signal signal;
  private final double scale;
  private final @Nullable String unit;

  /** How many samples make a point. */
  private final int hop;

  private final double[][] points;

  /**
   * For each channel of EMG: the last sample, and the outputs of two high-pass filters in a row.
   */
  private final double[][] filters;

  private long next;
  private long missing;
  private boolean any;

  private TremorMeter(Signal signal, double scale, @Nullable String unit) {
    this.signal = signal;
    this.scale = scale;
    this.unit = unit;
    // Averaging would weaken a motion sensor's upper bins, so only the very fast ones are averaged.
    hop =
        Math.max(
            1, (int) (signal.rate() / (signal.is("gyro", "accel") ? 5 * USUAL_RATE : USUAL_RATE)));
    points = new double[signal.channels()][(int) Math.round(WINDOW_SECONDS * signal.rate() / hop)];
    filters = new double[signal.channels()][];
    Arrays.setAll(filters, channel -> Doubles.filled(3, Double.NaN));
  }

  /**
   * Empty for a stream that shows no tremor.
   *
   * @param standard a gyroscope's unit in radians a second, or an accelerometer's in m/s²; NaN if
   *     that is not known
   * @throws IllegalArgumentException with the reason why it cannot be measured
   */
  public static Optional<TremorMeter> of(Signal signal, double standard) {
    if (!signal.is("gyro", "accel", "emg", "emg-envelope")) {
      return Optional.empty();
    }
    if (signal.rate() < LOWEST_RATE) {
      throw new IllegalArgumentException(
          "Invalid rate " + Numbers.plain(signal.rate()) + " Hz: tremor needs 16 Hz or more");
    }
    if (signal.is("gyro") && Double.isNaN(standard)) {
      throw new IllegalArgumentException(
          (signal.unit() == null ? "Missing unit" : "Unknown unit \"" + signal.unit() + "\"")
              + " of a gyroscope, so there is no tremor: give deg/s or rad/s by --unit, or later by recording set");
    }
    return Optional.of(
        signal.is("gyro")
            ? new TremorMeter(signal, Math.toDegrees(standard), "deg/s")
            : signal.is("accel") && !Double.isNaN(standard)
                ? new TremorMeter(signal, standard, "m/s2")
                : new TremorMeter(signal, 1, signal.unit()));
  }

  private long length() {
    return (long) hop * points[0].length;
  }

  /** Takes values by channel, with NaN for a missing one. */
  public void accept(long firstSample, double[][] values, Consumer<Tremor> windows) {
    double[] absent = Doubles.filled(values.length, Double.NaN);
    while (next < firstSample) {
      // Whole windows without a sample are passed over at once.
      next +=
          next % length() == 0 ? Math.max(0, (firstSample - next - 1) / length()) * length() : 0;
      take(absent, windows);
    }
    double[] instant = new double[values.length];
    for (int i = 0; i < values[0].length; i++) {
      for (int channel = 0; channel < values.length; channel++) {
        instant[channel] = ExtremeSamples.asMissing(values[channel][i]);
      }
      take(instant, windows);
    }
  }

  private void take(double[] instant, Consumer<Tremor> windows) {
    int point = (int) (next % length() / hop);
    boolean rectifies = signal.oscillates();
    for (int channel = 0; channel < instant.length; channel++) {
      points[channel][point] +=
          (rectifies ? rectified(instant[channel], filters[channel]) : scale * instant[channel])
              / hop;
      missing += Double.isNaN(instant[channel]) ? 1 : 0;
      any |= !Double.isNaN(instant[channel]);
    }
    if (++next % length() == 0) {
      if (any) {
        windows.accept(measure());
      }
      Arrays.stream(points).forEach(own -> Arrays.fill(own, 0));
      missing = 0;
      any = false;
    }
  }

  private double rectified(double value, double[] state) {
    double kept = 1 / (1 + 2 * Math.PI * EMG_FROM / signal.rate());
    boolean begins = Double.isNaN(state[0]) && !Double.isNaN(value);
    double once = begins ? 0 : kept * (state[1] + value - state[0]);
    state[2] = begins ? 0 : kept * (state[2] + once - state[1]);
    state[1] = once;
    state[0] = value;
    return Math.abs(state[2]);
  }

  private Tremor measure() {
    double share = (double) missing / (length() * points.length);
    for (double[] channel : points) {
      DoubleSummaryStatistics present =
          Arrays.stream(channel).filter(value -> !Double.isNaN(value)).summaryStatistics();
      if (present.getCount() < (1 - MOST_MISSING) * channel.length) {
        return new Tremor(
            next - length(), next, unit, share, Double.NaN, Double.NaN, Double.NaN, null);
      }
      double mean =
          signal.is("gyro")
              ? 0
              : present.getMin() == present.getMax() ? present.getMin() : present.getAverage();
      Arrays.setAll(channel, i -> channel[i] - mean);
    }
    TremorSpectrum spectrum = new TremorSpectrum(points, signal.rate() / hop);
    return new Tremor(
        next - length(),
        next,
        unit,
        share,
        spectrum.peakHertz(),
        spectrum.lowPower(),
        spectrum.tremorPower(),
        signal.is("gyro") ? Boolean.valueOf(spectrum.lowPower() <= MOST_AT_REST) : null);
  }

  public void write(DataOutput out) throws IOException {
    Stored.writeLongs(out, next, missing);
    out.writeBoolean(any);
    Doubles.write(out, points);
    Doubles.write(out, filters);
  }

  /** Takes on the state that another wrote for the same signal. */
  public void read(DataInput in) throws IOException {
    next = in.readLong();
    missing = in.readLong();
    any = in.readBoolean();
    Doubles.read(in, points);
    Doubles.read(in, filters);
  }
}
