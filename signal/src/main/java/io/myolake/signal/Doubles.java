package io.myolake.signal;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Arithmetic on arrays, and their form in stored state. */
public final class Doubles {
  private Doubles() {}

  /** Writes the values of each row, for a reader that knows their shape. */
  public static void write(DataOutput out, double[]... rows) throws IOException {
    for (double[] row : rows) {
      ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * row.length);
      bytes.asDoubleBuffer().put(row);
      out.write(bytes.array());
    }
  }

  /** Fills each row. */
  public static void read(DataInput in, double[]... rows) throws IOException {
    for (double[] row : rows) {
      byte[] bytes = new byte[Double.BYTES * row.length];
      in.readFully(bytes);
      ByteBuffer.wrap(bytes).asDoubleBuffer().get(row);
    }
  }

  /** Writes the length of a row, then its values. */
  public static void writeSized(DataOutput out, double[] row) throws IOException {
    out.writeInt(row.length);
    write(out, row);
  }

  /** Reads what {@link #writeSized} wrote. */
  public static double[] readSized(DataInput in) throws IOException {
    double[] row = new double[in.readInt()];
    read(in, row);
    return row;
  }

  /** The mean of a range that is not empty. It is exact where all values are equal. */
  public static double mean(double[] x, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += x[i] - x[from];
    }
    return x[from] + sum / (to - from);
  }

  /** The mean squared distance of a range from a centre. */
  public static double variance(double[] x, int from, int to, double centre) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += (x[i] - centre) * (x[i] - centre);
    }
    return sum / (to - from);
  }

  /** The value that a share of the others are below, leaving out NaN; NaN if there is no other. */
  public static double quantile(double[] x, double share) {
    double[] sorted = x.clone();
    Arrays.sort(sorted);
    int count = sorted.length;
    while (count > 0 && Double.isNaN(sorted[count - 1])) {
      count--;
    }
    return count == 0 ? Double.NaN : sorted[(int) (share * (count - 1) + 0.5)];
  }

  /**
   * Where the parabola through three successive values peaks, from the middle one; at most half a
   * step.
   */
  public static double vertex(double before, double middle, double after) {
    double bend = before - 2 * middle + after;
    return bend < 0 ? Math.max(-0.5, Math.min(0.5, 0.5 * (before - after) / bend)) : 0;
  }

  /** The mean of each value with some on either side, as far as there are any. */
  public static double[] centredMeans(double[] x, int half) {
    double[] means = new double[x.length];
    Arrays.setAll(means, i -> mean(x, Math.max(0, i - half), Math.min(x.length, i + half + 1)));
    return means;
  }

  /** A copy of each row. */
  public static double[][] copy(double[][] rows) {
    double[][] copy = new double[rows.length][];
    for (int row = 0; row < rows.length; row++) {
      copy[row] = rows[row].clone();
    }
    return copy;
  }

  /** A row with one value throughout. */
  public static double[] filled(int length, double value) {
    double[] row = new double[length];
    Arrays.fill(row, value);
    return row;
  }

  /** The RMS difference of two rows, where both have a value; NaN if that is nowhere. */
  public static double distance(double[] a, double[] b) {
    return Math.sqrt(meanProduct(a, b, b));
  }

  /** The mean product of two rows' differences from a third, where all have a value. */
  public static double meanProduct(double[] origin, double[] a, double[] b) {
    double sum = 0;
    int count = 0;
    for (int i = 0; i < a.length; i++) {
      double term = (a[i] - origin[i]) * (b[i] - origin[i]);
      if (!Double.isNaN(term)) {
        sum += term;
        count++;
      }
    }
    return sum / count;
  }
}
