package io.myolake.signal.correction;

import io.myolake.signal.Doubles;
import io.myolake.signal.correction.internal.gesture.FeatureSpace;
import io.myolake.signal.correction.internal.gesture.FeatureTransform;
import io.myolake.signal.feature.Feature;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What is done to some windows of a stream, and why.
 *
 * <p>To apply it to a window:
 *
 * <ol>
 *   <li>Take the logarithm of the features in {@code map.logarithms}, with values raised to at
 *       least 1 % of their mean over the channels (0.1 % for {@code mav}, or the amplitude that
 *       stands in for it; 0.0001 % for powers such as {@code var}).
 *   <li>Reverse the channels if {@code mirrored}. Read channel {@code c} at {@code c +
 *       rotation_degrees * channels / 360}, by Catmull-Rom interpolation round the ring. Multiply
 *       by the feature's {@code smoothing} matrix, if it has one. Call the result {@code u}.
 *   <li>Sum {@code weights[feature] * u[feature]} over the features that have weights. That gives a
 *       few scores.
 *   <li>Add {@code offsets[feature]} and {@code transpose(loadings[feature]) * scores} to each
 *       {@code u[feature]}.
 *   <li>In a blend, take the weighted mean of the results. Undo the logarithms, and raise features
 *       that cannot be negative to at least 0.
 * </ol>
 *
 * <p>With modules, {@code weights} read the logarithm of each module's mean. For force they read
 * ln(a + 0.2 m) - 0.7 ln(m), with {@code a} a module's mean amplitude and {@code m} the mean of
 * those, since force at rest is 0. A value that is null or from a dead channel is filled in from
 * its neighbours for these steps, and the channel that the rotation brings it to gets the plain
 * value back.
 *
 * @param id unique, if the stream's own is
 * @param reference the session toward which it corrects; null for a template, or if no such stream
 *     can be corrected
 * @param firstSample where the first window that gets it begins
 * @param endSample no window that begins here or later gets it
 * @param position for which it is meant; null for any that has none of its own
 * @param reason why the features are left as they are; null if they are not
 * @param parameters null if the features are left as they are
 */
public record Correction(
    String id,
    @Nullable String reference,
    long firstSample,
    long endSample,
    @Nullable Position position,
    Method method,
    @Nullable String reason,
    Evidence evidence,
    @Nullable Parameters parameters) {
  /** Rises whenever the same samples and recipe would get other corrected values. */
  public static final int METHOD_VERSION = 2;

  /** How the session's activity was matched to the reference's gestures. */
  public enum Method {
    NONE,
    LABEL_FREE,
    CALIBRATED;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /**
   * What a correction rests on. A number that does not apply is NaN.
   *
   * @param seconds of steady activity, in which older activity counts less
   * @param labelledSeconds the part of it whose labels name gestures of the reference
   * @param gestures how many it shows, besides rest
   * @param slips how often the ring has been found to move in this session
   * @param carriedOver whether the position was known beforehand
   * @param margin by how much the turn beats any that is far from it, as twice a log-likelihood
   * @param coverage the share of the differences between the reference's gestures that it
   *     reproduces
   * @param distanceBefore of that activity from its gestures, in standard deviations
   * @param distanceAfter the same after correction
   */
  public record Evidence(
      double seconds,
      double labelledSeconds,
      int gestures,
      int slips,
      boolean carriedOver,
      double margin,
      double coverage,
      double distanceBefore,
      double distanceAfter) {
    static final Evidence NONE = of(0, 0);

    static Evidence of(double seconds, int gestures) {
      return new Evidence(
          seconds, 0, gestures, 0, false, Double.NaN, Double.NaN, Double.NaN, Double.NaN);
    }

    Evidence withSlips(int count) {
      return new Evidence(
          seconds,
          labelledSeconds,
          gestures,
          count,
          carriedOver,
          margin,
          coverage,
          distanceBefore,
          distanceAfter);
    }

    void write(DataOutput out) throws IOException {
      Doubles.write(out, new double[] {seconds, labelledSeconds});
      out.writeInt(gestures);
      out.writeInt(slips);
      out.writeBoolean(carriedOver);
      Doubles.write(out, new double[] {margin, coverage, distanceBefore, distanceAfter});
    }

    static Evidence read(DataInput in) throws IOException {
      return new Evidence(
          in.readDouble(),
          in.readDouble(),
          in.readInt(),
          in.readInt(),
          in.readBoolean(),
          in.readDouble(),
          in.readDouble(),
          in.readDouble(),
          in.readDouble());
    }
  }

  /**
   * The transform, as the comment of {@link Correction} defines it. Matrices are given row after
   * row.
   *
   * @param rotation in degrees, toward higher channel numbers; NaN unless the channels form a ring
   * @param gains by channel of the reference: a summary, which the offsets already hold
   * @param logarithms the features that are transformed as logarithms
   */
  public record Parameters(
      double rotation,
      boolean mirrored,
      List<Float> gains,
      List<Feature> logarithms,
      Map<Feature, float[]> smoothing,
      Map<Feature, float[]> offsets,
      Map<Feature, float[]> weights,
      Map<Feature, float[]> loadings) {

    static Parameters of(FeatureTransform transform, FeatureSpace space) {
      Map<Feature, float[]> smoothing = new EnumMap<>(Feature.class);
      for (int f = 0; f < space.guides; f++) {
        if (transform.smoothing[f].length > 0) {
          smoothing.put(space.rows.get(f).feature(), flat(transform.smoothing[f]));
        }
      }
      return new Parameters(
          space.ring ? transform.turn.degrees(space.channels) : Double.NaN,
          transform.turn.mirrored(),
          Arrays.stream(transform.gains).mapToObj(gain -> (float) gain).toList(),
          space.rows.stream()
              .map(FeatureSpace.Row::feature)
              .distinct()
              .filter(FeatureSpace::isLogarithm)
              .toList(),
          smoothing,
          byFeature(space, transform.offset),
          byFeature(space, transform.weights),
          byFeature(space, transform.loadings));
    }

    /**
     * Each row of a matrix, in the order of each feature's list. Only weights read a module's mean.
     */
    private static Map<Feature, float[]> byFeature(FeatureSpace space, double[]... matrix) {
      Map<Feature, float[]> parts = new EnumMap<>(Feature.class);
      int rows = matrix.length == 0 ? 0 : matrix[0].length / space.channels;
      for (int r = 0; r < rows; r++) {
        FeatureSpace.Row own = space.rows.get(r);
        if (own.slot() == FeatureSpace.Row.MEAN && rows > space.guides) {
          continue;
        }
        FeatureSpace.Row row =
            own.slot() == FeatureSpace.Row.MEAN ? new FeatureSpace.Row(own.feature(), 0, 1) : own;
        int length = row.slots() * space.channels;
        float[] values =
            parts.computeIfAbsent(row.feature(), feature -> new float[matrix.length * length]);
        for (int i = 0; i < matrix.length * space.channels; i++) {
          values[i / space.channels * length + row.index(i % space.channels)] =
              (float) matrix[i / space.channels][r * space.channels + i % space.channels];
        }
      }
      return parts;
    }

    private static float[] flat(double[][] square) {
      float[] values = new float[square.length * square.length];
      for (int i = 0; i < values.length; i++) {
        values[i] = (float) square[i / square.length][i % square.length];
      }
      return values;
    }
  }
}
