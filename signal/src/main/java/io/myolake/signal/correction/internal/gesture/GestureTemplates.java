package io.myolake.signal.correction.internal.gesture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The gestures of a reference, rest included, and the scales on which a session is compared with
 * them.
 *
 * <p>The constants are variances, as shares of a feature's variance over all gestures.
 */
public final class GestureTemplates {
  /** How far a gesture is expected to move between sessions, besides the gains. */
  private static final double DRIFT = 0.25;

  private static final double RING_DRIFT = 0.15;

  /** How much stronger or weaker it may be made as a whole. */
  private static final double EFFORT = 0.1;

  private static final double GAIN = 0.1;

  /** Keeps the map from leaning on directions in which the reference happened to be quiet. */
  private static final double MAP_RIDGE = 0.02;

  /** The same for the borders between gestures, which a model draws with little such care. */
  private static final double BORDER_RIDGE = 0.002;

  /** Keeps the smoothing of counts from removing any direction whole. */
  private static final double SMOOTHING_RIDGE = 0.2;

  /**
   * The share of its drift that one amplitude of a channel does not have in common with another.
   */
  private static final double OWN = 0.1;

  public final FeatureSpace space;

  /** Null for a gesture that has no label. */
  public final List<@Nullable String> labels;

  public final double[][] means;

  /** The index of the quietest. */
  public final int rest;

  /** For the search for a turn: the first amplitude alone. */
  public final WhitenedAxes ringMetric;

  public final WhitenedAxes matchMetric;
  public final WhitenedAxes mapMetric;

  /** That of a linear model which is trained on the reference, and the means in its axes. */
  public final WhitenedAxes borderMetric;

  public final double[][] borderPoints;

  /** The means in the axes of {@link #matchMetric}. */
  public final double[][] points;

  /** For each guide, a matrix that damps what is noise round the ring; empty for amplitudes. */
  public final double[][][] smoothing;

  /** The offset with which smoothing leaves the mean of the gestures where it is. */
  public final double[] smoothingOffset;

  /** The covariance of the guides of windows round their gesture's mean. */
  public final double[][] within;

  private final double[] spread;

  /** Takes the gestures, and the covariance of the guides of windows round their gesture's mean. */
  public GestureTemplates(FeatureSpace space, List<ActivityPattern> gestures, double[][] within) {
    this.space = space;
    this.within = within;
    labels = new ArrayList<>();
    gestures.forEach(gesture -> labels.add(gesture.label));
    means = gestures.stream().map(gesture -> gesture.mean).toArray(double[][]::new);
    rest =
        IntStream.range(0, means.length)
            .boxed()
            .min(Comparator.comparingDouble(k -> space.level(means[k])))
            .orElseThrow();
    double[] centre = new double[space.size()];
    for (double[] mean : means) {
      VectorMath.add(centre, 1.0 / means.length, mean);
    }
    double[][] between = between(centre);
    spread = new double[space.guides];
    for (int i = 0; i < within.length; i++) {
      spread[i / space.channels] += (between[i][i] + within[i][i]) / space.channels;
    }
    // A feature that never changes would give no scale at all.
    Arrays.setAll(spread, f -> Math.max(1e-3, Math.sqrt(spread[f])));
    ringMetric = metric(space.channels, RING_DRIFT, EFFORT);
    matchMetric = metric(space.guideSize(), DRIFT, EFFORT);
    points = matchMetric.whiten(means);
    mapMetric = metric(space.guideSize(), MAP_RIDGE, 0);
    borderMetric = metric(space.guideSize(), BORDER_RIDGE, 0);
    borderPoints = borderMetric.whiten(means);
    smoothing = new double[space.guides][][];
    Arrays.setAll(
        smoothing,
        f ->
            FeatureSpace.isLogarithm(space.rows.get(f).feature())
                ? new double[0][]
                : wiener(f, between));
    smoothingOffset = VectorMath.minus(centre, FeatureTransform.smooth(smoothing, centre.clone()));
  }

  public int count() {
    return means.length;
  }

  /** Whether a pattern with a label, or with none, may be a gesture. */
  public boolean admits(int gesture, @Nullable String label) {
    return label == null
        || label.equals(labels.get(gesture))
        || (labels.get(gesture) == null && !labels.contains(label));
  }

  /** A point's squared distance from each gesture; infinite where its label rules that one out. */
  public double[] distances(double[] point, @Nullable String label, double[][] gestures) {
    double[] distances = new double[gestures.length];
    for (int k = 0; k < distances.length; k++) {
      distances[k] =
          admits(k, label)
              ? VectorMath.squaredDistance(point, gestures[k])
              : Double.POSITIVE_INFINITY;
    }
    return distances;
  }

  /** Whether a label names one of the gestures. */
  public boolean knows(@Nullable String label) {
    return label != null && labels.contains(label);
  }

  private double[][] between(double[] centre) {
    double[][] between = new double[within.length][within.length];
    for (double[] mean : means) {
      VectorMath.addSquare(between, 1.0 / means.length, VectorMath.minus(centre, mean));
    }
    return between;
  }

  private WhitenedAxes metric(int size, double drift, double effort) {
    double[][] scatter = new double[size][size];
    double[][] gains = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        double unit = spread[i / space.channels] * spread[j / space.channels];
        double level = space.isLogarithmAt(i) && space.isLogarithmAt(j) ? unit : 0;
        double channel = i == j ? unit : (i - j) % space.channels == 0 ? (1 - OWN) * level : 0;
        scatter[i][j] = within[i][j] + drift * channel + effort * level;
        gains[i][j] = GAIN * (channel + level);
      }
    }
    return new WhitenedAxes(scatter, gains);
  }

  /**
   * The Wiener filter of a count: signal is what differs between gestures, and noise what varies in
   * one.
   */
  private double[][] wiener(int feature, double[][] between) {
    int channels = space.channels;
    int first = feature * channels;
    double unit = spread[feature] * spread[feature];
    double[][] signal = new double[channels][channels];
    double[][] total = new double[channels][channels];
    for (int i = 0; i < channels; i++) {
      for (int j = 0; j < channels; j++) {
        signal[i][j] = between[first + i][first + j] + (i == j ? SMOOTHING_RIDGE * unit : 0);
        total[i][j] = signal[i][j] + within[first + i][first + j];
      }
    }
    double[][] transposed = WhitenedAxes.solve(total, signal);
    double[][] filter = new double[channels][channels];
    for (int i = 0; i < channels; i++) {
      for (int j = 0; j < channels; j++) {
        filter[i][j] = transposed[j][i];
      }
    }
    return filter;
  }
}
