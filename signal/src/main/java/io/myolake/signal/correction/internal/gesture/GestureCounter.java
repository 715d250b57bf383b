package io.myolake.signal.correction.internal.gesture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Counts the gestures among patterns, without a reference, however the band is turned.
 *
 * <p>The quietest pattern is taken for rest. Two others are different gestures if their labels
 * differ, or if what they add to rest points in different directions, which effort does not change.
 */
public final class GestureCounter {
  /** With fewer gestures, a turned band cannot be told from another gesture. */
  public static final int ENOUGH = 2;

  /** A gesture's amplitude is at least this many times that of rest. */
  private static final double ACTIVE = 1.5;

  private static final double DEGREES_APART = 30;

  /** The least weight of a gesture. */
  private static final double SEEN = 1.5;

  /**
   * Without a label it needs this share of the commonest one's weight too, up to a limit: the rise
   * and fall of one gesture look like others.
   */
  private static final double SHARE = 0.15;

  private static final double PLENTY = 10;

  private GestureCounter() {}

  /** The most gestures in any one place, since one gesture in two positions looks like two. */
  public static int gestures(FeatureSpace space, List<ActivityPattern> patterns) {
    return patterns.stream()
        .mapToInt(pattern -> pattern.place)
        .distinct()
        .map(place -> count(space, ActivityPattern.in(place, patterns)))
        .max()
        .orElse(0);
  }

  private static int count(FeatureSpace space, List<ActivityPattern> patterns) {
    double[] rest =
        patterns.stream()
            .min(Comparator.comparingDouble(pattern -> space.level(pattern.mean)))
            .orElseThrow()
            .mean;
    double[] quiet = activity(space, rest, null);
    // Each channel is measured against its own peak, or one with a high gain would hide the others.
    double[] peaks = new double[space.channels];
    for (ActivityPattern pattern : patterns) {
      Arrays.setAll(peaks, channel -> Math.max(peaks[channel], Math.exp(pattern.mean[channel])));
    }
    Map<String, Double> labelled = new HashMap<>();
    List<double[]> directions = new ArrayList<>();
    List<Double> weights = new ArrayList<>();
    double cosine = Math.cos(Math.toRadians(DEGREES_APART));
    List<ActivityPattern> loudestFirst = new ArrayList<>(patterns);
    loudestFirst.sort(Comparator.comparingDouble(pattern -> -space.level(pattern.mean)));
    for (ActivityPattern pattern : loudestFirst) {
      if (pattern.label != null) {
        labelled.merge(pattern.label, pattern.weight, Double::sum);
      }
      double[] direction = activity(space, pattern.mean, rest);
      if (VectorMath.dot(direction, direction)
          <= (ACTIVE * ACTIVE - 1) * VectorMath.dot(quiet, quiet)) {
        continue;
      }
      Arrays.setAll(direction, channel -> direction[channel] / peaks[channel]);
      VectorMath.scale(direction, 1 / Math.sqrt(VectorMath.dot(direction, direction)));
      int same = 0;
      while (same < directions.size() && VectorMath.dot(directions.get(same), direction) < cosine) {
        same++;
      }
      if (same == directions.size()) {
        directions.add(direction);
        weights.add(0.0);
      }
      weights.set(same, weights.get(same) + pattern.weight);
    }
    return Math.max(
        seen(weights),
        (int) labelled.values().stream().filter(weight -> weight >= SEEN).count() - 1);
  }

  private static int seen(Collection<Double> weights) {
    double least =
        Math.max(SEEN, Math.min(PLENTY, SHARE * weights.stream().max(Double::compare).orElse(0.0)));
    return (int) weights.stream().filter(weight -> weight >= least).count();
  }

  /** The amplitude that each channel has beyond rest. Powers add. */
  private static double[] activity(FeatureSpace space, double[] vector, double @Nullable [] rest) {
    double[] amplitudes = new double[space.channels];
    for (int channel = 0; channel < amplitudes.length; channel++) {
      double power =
          Math.exp(2 * vector[channel]) - (rest == null ? 0 : Math.exp(2 * rest[channel]));
      amplitudes[channel] = Math.sqrt(Math.max(0, power));
    }
    return amplitudes;
  }
}
