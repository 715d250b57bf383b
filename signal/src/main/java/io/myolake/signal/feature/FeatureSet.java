package io.myolake.signal.feature;

import io.myolake.settings.Numbers;
import io.myolake.signal.Simd;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Computes some features of one stream's windows. They share what they have in common. */
public final class FeatureSet {
  /** The most values that one feature may have in one window, over all channels. */
  private static final int MOST_VALUES = 1 << 17;

  private static final @Nullable ThreadLocal<ChannelLanes> LANES =
      Simd.perThread(ChannelLanes.class, "VectorLanes");

  private final Feature[] features;
  private final FeatureKernel[] kernels;
  private final ChannelWindow window;
  private final double[] scratch;

  /**
   * For windows of {@code size} samples at a rate in Hz.
   *
   * @throws IllegalArgumentException naming the feature that such windows cannot have, and why
   */
  public FeatureSet(
      List<FeatureSpec> specs, int size, double rate, int channels, @Nullable String unit) {
    FeatureFormula.Shape shape = new FeatureFormula.Shape(size, rate, channels, unit);
    features = specs.stream().map(FeatureSpec::feature).toArray(Feature[]::new);
    kernels = specs.stream().map(spec -> kernel(spec, shape)).toArray(FeatureKernel[]::new);
    window = new ChannelWindow(size, rate);
    scratch = new double[Arrays.stream(kernels).mapToInt(FeatureKernel::width).max().orElse(0)];
  }

  private static FeatureKernel kernel(FeatureSpec spec, FeatureFormula.Shape shape) {
    Feature feature = spec.feature();
    try {
      FeatureKernel kernel = feature.formula().maker().apply(spec.arguments(), shape);
      if (shape.size() < kernel.leastSamples()) {
        throw new IllegalArgumentException(
            "it needs a window of %d samples, and the window has %d at %s Hz"
                .formatted(kernel.leastSamples(), shape.size(), Numbers.plain(shape.rate())));
      }
      long values =
          (long) shape.channels()
              * (feature.pairsChannels() ? shape.channels() - 1 : kernel.width());
      if (values > MOST_VALUES) {
        throw new IllegalArgumentException(
            "it would have " + values + " values in each window, and the limit is " + MOST_VALUES);
      }
      return kernel;
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("Invalid feature " + feature + ": " + e.getMessage(), e);
    }
  }

  /** How many values each feature has for a channel. */
  public Map<Feature, Integer> widths() {
    Map<Feature, Integer> widths = new EnumMap<>(Feature.class);
    for (int f = 0; f < features.length; f++) {
      widths.put(features[f], kernels[f].width());
    }
    return widths;
  }

  /**
   * Measures a window.
   *
   * @param samples by channel
   * @param absent the channels to pass over, whose values are NaN
   * @param undefined takes the other channels that have a NaN, for a value that is undefined
   * @return each feature's values, channel after channel
   */
  public Map<Feature, float[]> measure(double[][] samples, BitSet absent, BitSet undefined) {
    return measure(
        samples, absent, undefined, LANES != null && Simd.suits(samples) ? LANES.get() : null);
  }

  /** Without lanes, this is the reference that they are tested against. */
  Map<Feature, float[]> measure(
      double[][] samples, BitSet absent, BitSet undefined, @Nullable ChannelLanes lanes) {
    float[][] values = new float[features.length][];
    for (int f = 0; f < values.length; f++) {
      values[f] = new float[samples.length * kernels[f].width()];
    }
    for (int channel = 0; channel < samples.length; channel++) {
      boolean present = !absent.get(channel);
      int lane = lanes == null ? 0 : channel % lanes.count();
      if (lanes != null && lane == 0) {
        lanes.load(samples, channel);
      }
      window.load(samples[channel], lanes, lane);
      for (int f = 0; f < values.length; f++) {
        int width = kernels[f].width();
        if (present) {
          kernels[f].values().accept(window, scratch);
        }
        for (int i = 0; i < width; i++) {
          float value = present ? (float) scratch[i] : Float.NaN;
          if (present && !Float.isFinite(value)) {
            undefined.set(channel);
            value = Float.NaN;
          }
          values[f][channel * width + i] = value;
        }
      }
    }
    Map<Feature, float[]> byFeature = new EnumMap<>(Feature.class);
    for (int f = 0; f < values.length; f++) {
      byFeature.put(features[f], values[f]);
      if (features[f].pairsChannels()) {
        PhasorFeatures.markUndefined(values[f], undefined);
      }
    }
    return byFeature;
  }
}
