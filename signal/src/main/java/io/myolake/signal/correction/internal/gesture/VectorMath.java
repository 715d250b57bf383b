package io.myolake.signal.correction.internal.gesture;

import java.util.DoubleSummaryStatistics;

/** Arithmetic on plain arrays. Where lengths differ, the first argument's counts. */
public final class VectorMath {
  private VectorMath() {}

  /** Adds a multiple of {@code x} to {@code sum}. */
  public static void add(double[] sum, double factor, double[] x) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * x[i];
    }
  }

  public static double[] plus(double[] a, double factor, double[] b) {
    double[] sum = a.clone();
    add(sum, factor, b);
    return sum;
  }

  public static double[] minus(double[] a, double[] b) {
    return plus(a, -1, b);
  }

  public static void scale(double[] x, double factor) {
    for (int i = 0; i < x.length; i++) {
      x[i] *= factor;
    }
  }

  /** In four sums, which the processor can add at once. */
  public static double dot(double[] a, double[] b) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = 0;
    for (; i < a.length - 3; i += 4) {
      s0 += a[i] * b[i];
      s1 += a[i + 1] * b[i + 1];
      s2 += a[i + 2] * b[i + 2];
      s3 += a[i + 3] * b[i + 3];
    }
    for (; i < a.length; i++) {
      s0 += a[i] * b[i];
    }
    return (s0 + s1) + (s2 + s3);
  }

  /** With the compensation that a stream's sum has. */
  public static double sum(double[] x) {
    DoubleSummaryStatistics all = new DoubleSummaryStatistics();
    for (double value : x) {
      all.accept(value);
    }
    return all.getSum();
  }

  /** There must be a value. */
  public static double least(double[] x) {
    double least = x[0];
    for (double value : x) {
      least = Math.min(least, value);
    }
    return least;
  }

  public static double squaredDistance(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += (a[i] - b[i]) * (a[i] - b[i]);
    }
    return sum;
  }

  /** The product of a matrix, given by its rows, and the start of a vector. */
  public static double[] times(double[][] rows, double[] x) {
    double[] product = new double[rows.length];
    int i = 0;
    for (;
        i < rows.length - 1 && rows[i].length == rows[i + 1].length && rows[i].length % 4 == 0;
        i += 2) {
      dots(rows[i], rows[i + 1], x, product, i);
    }
    for (; i < rows.length; i++) {
      product[i] = dot(rows[i], x);
    }
    return product;
  }

  /** The sum of a matrix's rows, each times its factor: the product with the transpose. */
  public static double[] combine(double[][] rows, double[] factors) {
    double[] sum = new double[rows[0].length];
    for (int i = 0; i < rows.length; i++) {
      add(sum, factors[i], rows[i]);
    }
    return sum;
  }

  /** Two of {@link #dot} in one pass, for rows whose length is a multiple of four. */
  private static void dots(double[] a, double[] b, double[] x, double[] products, int place) {
    double a0 = 0;
    double a1 = 0;
    double a2 = 0;
    double a3 = 0;
    double b0 = 0;
    double b1 = 0;
    double b2 = 0;
    double b3 = 0;
    for (int i = 0; i < a.length - 3; i += 4) {
      a0 += a[i] * x[i];
      b0 += b[i] * x[i];
      a1 += a[i + 1] * x[i + 1];
      b1 += b[i + 1] * x[i + 1];
      a2 += a[i + 2] * x[i + 2];
      b2 += b[i + 2] * x[i + 2];
      a3 += a[i + 3] * x[i + 3];
      b3 += b[i + 3] * x[i + 3];
    }
    products[place] = (a0 + a1) + (a2 + a3);
    products[place + 1] = (b0 + b1) + (b2 + b3);
  }

  /** Adds a multiple of the outer product of the start of {@code x} with itself. */
  public static void addSquare(double[][] sum, double factor, double[] x) {
    for (int i = 0; i < sum.length; i++) {
      add(sum[i], factor * x[i], x);
    }
  }

  /** The index of the first of the largest values. */
  public static int largest(double[] values) {
    int largest = 0;
    for (int i = 1; i < values.length; i++) {
      largest = values[i] > values[largest] ? i : largest;
    }
    return largest;
  }
}
