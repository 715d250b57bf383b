package io.myolake.signal.correction.internal.gesture;

import static java.util.Objects.requireNonNull;

import io.myolake.signal.correction.Setup;
import io.myolake.signal.feature.Feature;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a window's features become one vector: row after row, each with a value for every channel,
 * and with amplitudes as logarithms, so that a gain is an offset. Here a channel is a whole module:
 * a feature that has several values for a module has as many rows.
 *
 * <p>The first few rows are the guides, by which gestures are told apart. They are features' own
 * rows where a module is one electrode, and else extra rows with the mean of each module.
 */
public final class FeatureSpace {
  /** The most values that the guides may have together, since a fit costs their square. */
  public static final int GUIDE_VALUES = 128;

  /** Hudgins' time-domain set. Where a recipe has neither of its amplitudes, another stands in. */
  private static final List<Feature> GUIDES =
      List.of(Feature.MAV, Feature.WL, Feature.ZC, Feature.SSC);

  /** A channel is flat below this share of the channels' mean amplitude. */
  private static final double FLAT = 1e-3;

  /** Further amplitudes count as at least this share of their mean: an envelope's can be 0. */
  private static final double FLOOR = 0.01;

  /** The same for powers, which span more. */
  private static final double POWER_FLOOR = 1e-6;

  /**
   * Force at rest is 0, so far below any gesture in logarithms that gestures would all look alike.
   * Its guide gets this share of the channels' mean added, and keeps only the other share of that
   * mean's logarithm.
   */
  private static final double TONE = 0.2;

  private static final double LEVEL_KEPT = 0.3;

  public final List<Row> rows;
  public final int channels;
  public final int guides;
  public final boolean ring;
  private final boolean force;

  /** How many of the stream's channels a module has. */
  private final int depth;

  /**
   * One value of each module.
   *
   * @param slot which of the feature's {@code slots} values for a module; {@link #MEAN} for all
   */
  public record Row(Feature feature, int slot, int slots) {
    public static final int MEAN = -1;

    /** The index of a channel's value in the feature's list. */
    public int index(int channel) {
      return channel * slots + slot;
    }
  }

  /** The setup must have no obstacle. */
  public FeatureSpace(Setup setup) {
    Set<Feature> given = setup.widths().keySet();
    channels = setup.modules();
    ring = setup.ring();
    force = setup.modality().equals("fmg");
    depth = setup.channels() / channels;
    Set<Feature> order = new LinkedHashSet<>();
    Stream.concat(GUIDES.stream().filter(given::contains), given.stream())
        .filter(FeatureSpace::isAmplitude)
        .findFirst()
        .ifPresent(order::add);
    GUIDES.stream().filter(given::contains).forEach(order::add);
    guides = force ? 1 : Math.min(order.size(), GUIDE_VALUES / channels);
    List<Row> all = new ArrayList<>();
    if (force || depth > 1) {
      order.stream().limit(guides).forEach(guide -> all.add(new Row(guide, Row.MEAN, depth)));
    }
    order.addAll(given);
    for (Feature feature : order) {
      int slots = depth * requireNonNull(setup.widths().get(feature));
      IntStream.range(0, slots).forEach(slot -> all.add(new Row(feature, slot, slots)));
    }
    rows = List.copyOf(all);
  }

  public static boolean isAmplitude(Feature feature) {
    return feature.kind() == Feature.Kind.AMPLITUDE;
  }

  public static boolean isLogarithm(Feature feature) {
    return isAmplitude(feature) || feature.kind() == Feature.Kind.POWER;
  }

  /** As users know it. */
  public String nameOf(int channel) {
    return (depth > 1 ? "module " : "channel ") + (channel + 1);
  }

  public int size() {
    return rows.size() * channels;
  }

  public int guideSize() {
    return guides * channels;
  }

  /** Whether the value at an index of a vector is the logarithm of an amplitude. */
  public boolean isLogarithmAt(int index) {
    return isLogarithm(rows.get(index / channels).feature);
  }

  /** The channels, from 0, that are flat or lack a guide. A force may be 0 by right. */
  public BitSet deadChannels(Map<Feature, float[]> window) {
    BitSet dead = new BitSet();
    for (int guide = 0; guide < guides; guide++) {
      double[] values = values(rows.get(guide), window);
      double least = guide == 0 && !force ? FLAT * mean(values) : Double.NEGATIVE_INFINITY;
      for (int channel = 0; channel < channels; channel++) {
        if (Double.isNaN(values[channel]) || values[channel] <= least) {
          dead.set(channel);
        }
      }
    }
    return dead;
  }

  /**
   * The vector of a window, in which a value that is missing, or that of a dead channel, is made up
   * from the nearest others. Null if an amplitude is 0 in all channels.
   */
  public double @Nullable [] encode(Map<Feature, float[]> window, BitSet dead) {
    double[] vector = new double[size()];
    for (int r = 0; r < rows.size(); r++) {
      Row row = rows.get(r);
      double[] values = values(row, window);
      for (int channel = dead.nextSetBit(0); channel >= 0; channel = dead.nextSetBit(channel + 1)) {
        values[channel] = Double.NaN;
      }
      if (isLogarithm(row.feature)) {
        double mean = mean(values);
        if (r < guides && !(mean > 0)) {
          return null;
        }
        double floor =
            Math.max(
                Float.MIN_NORMAL,
                mean * (r == 0 ? FLAT : isAmplitude(row.feature) ? FLOOR : POWER_FLOOR));
        double tone = force && r == 0 ? TONE * mean : 0;
        double level = tone > 0 ? (1 - LEVEL_KEPT) * Math.log(mean) : 0;
        for (int channel = 0; channel < channels; channel++) {
          values[channel] = Math.log(Math.max(floor, values[channel] + tone)) - level;
        }
      }
      for (int channel = 0; channel < channels; channel++) {
        vector[r * channels + channel] =
            Double.isNaN(values[channel])
                ? (nearest(values, channel, 1) + nearest(values, channel, -1)) / 2
                : values[channel];
      }
    }
    return vector;
  }

  /**
   * The features that a corrected vector stands for. What was made up is not given: the channel
   * that a turn brings it to gets the plain value back.
   */
  public Map<Feature, float[]> decode(
      double[] vector, Map<Feature, float[]> plain, BitSet dead, RingRotation turn) {
    Map<Feature, float[]> window = new EnumMap<>(Feature.class);
    int[] sources = turn.sources(channels);
    for (int r = 0; r < rows.size(); r++) {
      Row row = rows.get(r);
      if (row.slot == Row.MEAN) {
        continue;
      }
      float[] before = requireNonNull(plain.get(row.feature));
      float[] values = window.computeIfAbsent(row.feature, feature -> new float[before.length]);
      boolean logarithm = isLogarithm(row.feature);
      double least = row.feature.kind() == Feature.Kind.SIGNED ? -Float.MAX_VALUE : 0;
      for (int channel = 0; channel < channels; channel++) {
        float source = before[row.index(sources[channel])];
        double value = vector[r * channels + channel];
        values[row.index(channel)] =
            Float.isNaN(source) || dead.get(sources[channel])
                ? source
                : (float)
                    Math.min(Float.MAX_VALUE, logarithm ? Math.exp(value) : Math.max(least, value));
      }
    }
    return window;
  }

  /** The mean logarithm of the channels' amplitudes. */
  public double level(double[] vector) {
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
  public double change(double[] a, double[] b) {
    return Math.sqrt(VectorMath.squaredDistance(Arrays.copyOf(a, channels), b) / channels);
  }

  private double[] values(Row row, Map<Feature, float[]> window) {
    float[] list = requireNonNull(window.get(row.feature));
    double[] values = new double[channels];
    double[] module = new double[row.slot == Row.MEAN ? row.slots : 0];
    for (int channel = 0; channel < channels; channel++) {
      for (int slot = 0; slot < module.length; slot++) {
        module[slot] = list[channel * row.slots + slot];
      }
      values[channel] = row.slot == Row.MEAN ? mean(module) : list[row.index(channel)];
    }
    return values;
  }

  /** The nearest value in one direction round the channels; 0 if there is none. */
  private static double nearest(double[] values, int channel, int direction) {
    for (int distance = 1; distance < values.length; distance++) {
      double value = values[Math.floorMod(channel + direction * distance, values.length)];
      if (!Double.isNaN(value)) {
        return value;
      }
    }
    return 0;
  }

  /** Of those that are not NaN. */
  private static double mean(double[] values) {
    double sum = 0;
    int count = 0;
    for (double value : values) {
      if (!Double.isNaN(value)) {
        sum += value;
        count++;
      }
    }
    return sum / count;
  }
}
