package io.myolake.signal.correction;

import io.myolake.signal.Doubles;
import io.myolake.signal.Stored;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/**
 * A correction's arithmetic, on the vectors of a {@link Space}: undo the turn, smooth the counts,
 * then add an offset and a linear map of low rank.
 */
final class Transform {
  final Turn turn;

  /** For each guide, a matrix over the channels, or nothing. */
  final double[][][] smoothing;

  final double[] offset;

  /** The map adds the sum over r of {@code loadings[r] * dot(weights[r], guides)}. */
  final double[][] weights;

  final double[][] loadings;

  /** By channel, what it multiplies the amplitude of the mean gesture by. */
  final double[] gains;

  Transform(
      Turn turn,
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

  double[] apply(double[] vector) {
    return map(smooth(smoothing, turn.undo(vector, vector.length, gains.length)));
  }

  /** The last step alone. */
  double[] map(double[] smoothed) {
    double[] mapped = Vectors.plus(smoothed, 1, offset);
    for (int r = 0; r < weights.length; r++) {
      Vectors.add(mapped, Vectors.dot(weights[r], smoothed), loadings[r]);
    }
    return mapped;
  }

  /** Smooths a vector in place, and gives it back. */
  static double[] smooth(double[][][] smoothing, double[] vector) {
    for (int f = 0; f < smoothing.length; f++) {
      int channels = smoothing[f].length;
      double[] own = Arrays.copyOfRange(vector, f * channels, (f + 1) * channels);
      System.arraycopy(Vectors.times(smoothing[f], own), 0, vector, f * channels, channels);
    }
    return vector;
  }

  void write(DataOutput out) throws IOException {
    turn.write(out);
    Stored.writeAll(out, Arrays.asList(smoothing), (rows, to) -> Stored.writeRows(to, rows));
    Doubles.writeSized(out, offset);
    Stored.writeRows(out, weights);
    Stored.writeRows(out, loadings);
    Doubles.writeSized(out, gains);
  }

  static Transform read(DataInput in) throws IOException {
    return new Transform(
        Turn.read(in),
        Stored.readAll(in, Stored::readRows).toArray(double[][][]::new),
        Doubles.readSized(in),
        Stored.readRows(in),
        Stored.readRows(in),
        Doubles.readSized(in));
  }
}
