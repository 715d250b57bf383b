package io.myolake.signal.correction;

import static java.util.Objects.requireNonNull;

import io.myolake.signal.feature.Feature;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a window's features become one vector: feature after feature, channel after channel, with
 * amplitudes as logarithms, so that a gain is an offset.
 *
 * <p>The first few features are the guides, by which gestures are told apart. All are corrected.
 */
final class Space {
  /** The most values that the guides may have together, since a fit costs their square. */
  static final int GUIDE_VALUES = 128;

  /** Hudgins' time-domain set. Where a recipe has neither of its amplitudes, another stands in. */
  private static final List<Feature> GUIDES =
      List.of(Feature.MAV, Feature.WL, Feature.ZC, Feature.SSC);

  /** A channel is flat below this share of the channels' mean amplitude. */
  private static final double FLAT = 1e-3;

  /** Further amplitudes count as at least this share of their mean: an envelope's can be 0. */
  private static final double FLOOR = 0.01;

  final List<Feature> features;
  final int channels;
  final int guides;
  final boolean ring;

  /** The setup must have no obstacle. */
  Space(Setup setup) {
    List<Feature> given = setup.features();
    channels = setup.channels();
    ring = setup.layout() == Arrangement.RING;
    Set<Feature> order = new LinkedHashSet<>();
    Stream.concat(GUIDES.stream().filter(given::contains), given.stream())
        .filter(Space::isLogarithm)
        .findFirst()
        .ifPresent(order::add);
    GUIDES.stream().filter(given::contains).forEach(order::add);
    guides = Math.min(order.size(), GUIDE_VALUES / channels);
    order.addAll(given);
    features = List.copyOf(order);
  }

  static boolean isLogarithm(Feature feature) {
    return feature.kind() == Feature.Kind.AMPLITUDE;
  }

  int size() {
    return features.size() * channels;
  }

  int guideSize() {
    return guides * channels;
  }

  /** Whether the value at an index of a vector is the logarithm of an amplitude. */
  boolean isLogarithmAt(int index) {
    return isLogarithm(features.get(index / channels));
  }

  /** The first channel, from 0, that is flat or lacks a value; -1 if there is none. */
  int deadChannel(Map<Feature, float[]> window) {
    float[] amplitudes = requireNonNull(window.get(features.get(0)));
    double least = FLAT * mean(amplitudes);
    for (int channel = 0; channel < channels; channel++) {
      if (amplitudes[channel] <= least) {
        return channel;
      }
    }
    for (float[] values : window.values()) {
      for (int channel = 0; channel < channels; channel++) {
        if (Float.isNaN(values[channel])) {
          return channel;
        }
      }
    }
    return -1;
  }

  /** The vector of a window that has no dead channel; null if an amplitude is 0 in all. */
  double @Nullable [] encode(Map<Feature, float[]> window) {
    double[] vector = new double[size()];
    for (int f = 0; f < features.size(); f++) {
      float[] values = requireNonNull(window.get(features.get(f)));
      boolean logarithm = isLogarithm(features.get(f));
      double floor = logarithm ? (f == 0 ? FLAT : FLOOR) * mean(values) : 0;
      if (logarithm && floor == 0) {
        return null;
      }
      for (int channel = 0; channel < channels; channel++) {
        vector[f * channels + channel] =
            logarithm ? Math.log(Math.max(floor, values[channel])) : values[channel];
      }
    }
    return vector;
  }

  Map<Feature, float[]> decode(double[] vector) {
    Map<Feature, float[]> window = new EnumMap<>(Feature.class);
    for (int f = 0; f < features.size(); f++) {
      boolean logarithm = isLogarithm(features.get(f));
      float[] values = new float[channels];
      for (int channel = 0; channel < channels; channel++) {
        double value = vector[f * channels + channel];
        values[channel] =
            (float) Math.min(Float.MAX_VALUE, logarithm ? Math.exp(value) : Math.max(0, value));
      }
      window.put(features.get(f), values);
    }
    return window;
  }

  /** The mean logarithm of the channels' amplitudes. */
  double level(double[] vector) {
    double sum = 0;
    for (int channel = 0; channel < channels; channel++) {
      sum += vector[channel];
    }
    return sum / channels;
  }

  /** The guides on a scale on which differences are relative, so that no reference is needed. */
  double[] relative(double[] vector) {
    double[] key = Arrays.copyOf(vector, guideSize());
    for (int i = 0; i < key.length; i++) {
      key[i] = isLogarithmAt(i) ? key[i] : Math.log1p(Math.max(0, key[i]));
    }
    return key;
  }

  /** The root mean square difference of the logarithms of two vectors' amplitudes. */
  double change(double[] a, double[] b) {
    return Math.sqrt(Vectors.squaredDistance(Arrays.copyOf(a, channels), b) / channels);
  }

  private static double mean(float[] values) {
    double sum = 0;
    for (float value : values) {
      sum += value;
    }
    return sum / values.length;
  }
}
