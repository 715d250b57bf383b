package io.myolake.signal.feature;

import io.myolake.signal.Doubles;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One channel's samples in one window, with the results that features share. Each is worked out
 * when it is first asked for. Reused, not copied.
 */
final class ChannelWindow {
  static final double EPSILON = Math.ulp(1.0);

  private final int size;
  private final double rate;
  private final Map<Object, double[][]> shared = new HashMap<>();
  private @Nullable Spectrum spectrum;
  private Spectrum.@Nullable Summary summary;
  private double @Nullable [] power;
  private @Nullable ChannelLanes lanes;
  private int lane;
  private double[] x = new double[0];
  private boolean summed;
  private boolean bent;
  private boolean centred;

  private double absolutes;
  private double squares;
  private double absoluteSteps;
  private double squaredSteps;
  private double absoluteBends;
  private double squaredBends;
  private double mean;
  private double variance;

  /** The rate is in Hz. */
  ChannelWindow(int size, double rate) {
    this.size = size;
    this.rate = rate;
  }

  /** Moves on to other samples, exactly as many as the window's size. */
  void load(double[] next) {
    load(next, null, 0);
  }

  /** The same for samples that some lanes have too, which then do what they can. */
  void load(double[] next, @Nullable ChannelLanes loaded, int laneOfNext) {
    x = next;
    lanes = loaded;
    lane = laneOfNext;
    summed = false;
    bent = false;
    centred = false;
    summary = null;
    power = null;
    if (!shared.isEmpty()) {
      shared.clear();
    }
  }

  double[] samples() {
    return x;
  }

  int size() {
    return size;
  }

  double rate() {
    return rate;
  }

  /** The sum of abs(x). */
  double absolutes() {
    sum();
    return absolutes;
  }

  /** The sum of x². */
  double squares() {
    sum();
    return squares;
  }

  /** The sum of absolute first differences. */
  double absoluteSteps() {
    sum();
    return absoluteSteps;
  }

  double squaredSteps() {
    sum();
    return squaredSteps;
  }

  /** The sum of absolute second differences. */
  double absoluteBends() {
    bend();
    return absoluteBends;
  }

  double squaredBends() {
    bend();
    return squaredBends;
  }

  double mean() {
    centre();
    return mean;
  }

  /** Exactly 0 for a flat channel. */
  double variance() {
    centre();
    return variance;
  }

  /** How many neighbours have strictly opposite signs. */
  double zeroCrossings() {
    return lanes == null
        ? CountFeatures.zeroCrossings(x)
        : lanes.sum(ChannelLanes.Sum.ZERO_CROSSINGS, lane);
  }

  double slopeSignChanges(double threshold) {
    return lanes == null || threshold != 0
        ? CountFeatures.slopeSignChanges(x, threshold)
        : size - 2 - lanes.sum(ChannelLanes.Sum.SLOPES, lane);
  }

  /** The distance between the spectrum's bins, in Hz. */
  double binWidth() {
    return rate / Spectrum.padded(size);
  }

  Spectrum.Summary spectrum() {
    if (summary == null) {
      summary = lanes == null ? Spectrum.Summary.of(power()) : lanes.spectrum(lane);
    }
    return summary;
  }

  /** By bin. */
  double[] power() {
    if (power == null && lanes != null) {
      power = new double[Spectrum.padded(size) / 2];
      lanes.power(lane, power);
    }
    if (power == null) {
      spectrum = spectrum == null ? new Spectrum(size) : spectrum;
      power = spectrum.of(x);
    }
    return power;
  }

  /** A costlier result, which every feature that names it by an equal key gets. */
  double[][] shared(Object key, Function<ChannelWindow, double[][]> compute) {
    return shared.computeIfAbsent(key, absent -> compute.apply(this));
  }

  private void sum() {
    if (summed) {
      return;
    }
    summed = true;
    if (lanes != null) {
      absolutes = lanes.sum(ChannelLanes.Sum.ABSOLUTES, lane);
      squares = lanes.sum(ChannelLanes.Sum.SQUARES, lane);
      absoluteSteps = lanes.sum(ChannelLanes.Sum.ABSOLUTE_STEPS, lane);
      squaredSteps = lanes.sum(ChannelLanes.Sum.SQUARED_STEPS, lane);
      return;
    }
    double sizes = 0;
    double powers = 0;
    double steps = 0;
    double stepPowers = 0;
    double before = x[0];
    for (double value : x) {
      double step = value - before;
      sizes += Math.abs(value);
      powers += value * value;
      steps += Math.abs(step);
      stepPowers += step * step;
      before = value;
    }
    absolutes = sizes;
    squares = powers;
    absoluteSteps = steps;
    squaredSteps = stepPowers;
  }

  private void bend() {
    if (bent) {
      return;
    }
    absoluteBends = 0;
    squaredBends = 0;
    for (int i = 2; i < size; i++) {
      double bend = (x[i] - x[i - 1]) - (x[i - 1] - x[i - 2]);
      absoluteBends += Math.abs(bend);
      squaredBends += bend * bend;
    }
    bent = true;
  }

  private void centre() {
    if (!centred) {
      mean = Doubles.mean(x, 0, size);
      variance = Doubles.variance(x, 0, size, mean);
      centred = true;
    }
  }
}
