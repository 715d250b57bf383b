package io.myolake.signal.correction.internal.gesture;

import io.myolake.signal.Doubles;
import io.myolake.signal.Stored;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/**
 * A correction's arithmetic, on the vectors of a {@link FeatureSpace}: undo the turn, smooth the
 * counts, then add an offset and a linear map of low rank.
 */
public final class FeatureTransform {
  public final RingRotation turn;

  /** For each guide, a matrix over the channels, or nothing. */
  public final double[][][] smoothing;

  public final double[] offset;

  /** The map adds the sum over r of {@code loadings[r] * dot(weights[r], guides)}. */
  public final double[][] weights;

  public final double[][] loadings;

  /** By channel, what it multiplies the amplitude of the mean gesture by. */
  public final double[] gains;

  public FeatureTransform(
      RingRotation turn,
      double[][][] smoothing,
      double[] offset,
      double[][] weights,
      double[][] loadings,
      double[] gains) {
    this.turn = turn;
    this.smoothing = smoothing;
    this.offset = offset;
    this.weights = weights;
    this.loadings = loadings;
    this.gains = gains;
  }

  public double[] apply(double[] vector) {
    return map(smooth(smoothing, turn.undo(vector, vector.length, gains.length)));
  }

  /** The last step alone. */
  public double[] map(double[] smoothed) {
    double[] mapped = VectorMath.plus(smoothed, 1, offset);
    for (int r = 0; r < weights.length; r++) {
      VectorMath.add(mapped, VectorMath.dot(weights[r], smoothed), loadings[r]);
    }
    return mapped;
  }

  /** Smooths a vector in place, and gives it back. */
  public static double[] smooth(double[][][] smoothing, double[] vector) {
    for (int f = 0; f < smoothing.length; f++) {
      int channels = smoothing[f].length;
      double[] own = Arrays.copyOfRange(vector, f * channels, (f + 1) * channels);
      System.arraycopy(VectorMath.times(smoothing[f], own), 0, vector, f * channels, channels);
    }
    return vector;
  }

  public void write(DataOutput out) throws IOException {
    turn.write(out);
    Stored.writeAll(out, Arrays.asList(smoothing), (rows, to) -> Stored.writeRows(to, rows));
    Doubles.writeSized(out, offset);
    Stored.writeRows(out, weights);
    Stored.writeRows(out, loadings);
    Doubles.writeSized(out, gains);
  }

  public static FeatureTransform read(DataInput in) throws IOException {
    return new FeatureTransform(
        RingRotation.read(in),
        Stored.readAll(in, Stored::readRows).toArray(double[][][]::new),
        Doubles.readSized(in),
        Stored.readRows(in),
        Stored.readRows(in),
        Doubles.readSized(in));
  }
}
