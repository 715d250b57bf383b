package io.myolake.lakehouse.internal.outcome;

import io.myolake.lakehouse.Found;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.FDistribution;

/**
 * The values of some subjects on some occasions, and how well they repeat (Shrout and Fleiss 1979).
 */
public final class RepeatedValues {
  private static final double UPPER = 0.975;
  private static final int MOST = 1_000_000;

  private final Map<String, Map<String, Double>> bySubject = new TreeMap<>();
  private final Set<String> occasions = new TreeSet<>();
  private int count;

  /** An intraclass correlation with its 95 % interval. Each is NaN where it is undefined. */
  public record Icc(double value, double low, double high) {}

  /**
   * The reliability of the values.
   *
   * @param leftOut the subjects who lack an occasion
   */
  public record Result(
      int subjects,
      List<String> occasions,
      List<String> leftOut,
      Icc agreement,
      Icc consistency,
      double sem) {
    public double mdc95() {
      return 1.96 * Math.sqrt(2) * sem;
    }
  }

  /**
   * A value that is NaN is missing.
   *
   * @throws IllegalArgumentException if the subject has one for that occasion
   */
  public void add(String subject, String occasion, double value) {
    if (++count > MOST) {
      throw new IllegalArgumentException("there are more values than the limit of " + MOST);
    }
    Map<String, Double> own = bySubject.computeIfAbsent(subject, key -> new TreeMap<>());
    occasions.add(occasion);
    if (Double.isFinite(value) && own.put(occasion, value) != null) {
      throw new IllegalArgumentException(
          "subject \"" + subject + "\" has several values on the occasion \"" + occasion + "\"");
    }
  }

  /** How many have every occasion, if there are two or more of those. */
  public int wholeSubjects() {
    return occasions.size() < 2
        ? 0
        : (int) bySubject.values().stream().filter(own -> own.size() == occasions.size()).count();
  }

  /**
   * By an analysis of variance of the subjects who have every occasion.
   *
   * @throws IllegalArgumentException if those or the occasions are fewer than two
   */
  public Result result() {
    int k = occasions.size();
    double[][] rows =
        bySubject.values().stream()
            .filter(own -> own.size() == k)
            .map(own -> own.values().stream().mapToDouble(Double::doubleValue).toArray())
            .toArray(double[][]::new);
    int n = rows.length;
    if (n < 2 || k < 2) {
      throw new IllegalArgumentException(
          "it needs two subjects with the same two occasions. Of "
              + bySubject.size()
              + " subjects, "
              + n
              + " have all of "
              + Found.list(occasions));
    }
    double[] people =
        Arrays.stream(rows).mapToDouble(row -> Arrays.stream(row).sum() / k).toArray();
    double[] times =
        IntStream.range(0, k)
            .mapToDouble(j -> Arrays.stream(rows).mapToDouble(row -> row[j]).sum() / n)
            .toArray();
    double mean = Arrays.stream(people).sum() / n;
    double between = k * Arrays.stream(people).map(own -> Math.pow(own - mean, 2)).sum() / (n - 1);
    double shift = n * Arrays.stream(times).map(own -> Math.pow(own - mean, 2)).sum() / (k - 1);
    double error =
        IntStream.range(0, n * k)
                .mapToDouble(
                    i -> Math.pow(rows[i / k][i % k] - people[i / k] - times[i % k] + mean, 2))
                .sum()
            / ((n - 1.0) * (k - 1));
    return new Result(
        n,
        List.copyOf(occasions),
        bySubject.entrySet().stream()
            .filter(own -> own.getValue().size() < k)
            .map(Map.Entry::getKey)
            .toList(),
        agreement(n, k, between, shift, error),
        consistency(n, k, between, error),
        Math.sqrt(Math.max(0, (shift - error) / n) + error));
  }

  /** The interval has Satterthwaite's degrees of freedom. */
  private static Icc agreement(int n, int k, double between, double shift, double error) {
    double icc = (between - error) / (between + (k - 1) * error + k * (shift - error) / n);
    double a = k * icc * shift;
    double b = (n * (1 + (k - 1) * icc) - k * icc) * error;
    double freedom = (k - 1.0) * (n - 1) * (a + b) * (a + b) / ((n - 1) * a * a + b * b);
    double rest = k * shift + ((double) k * n - k - n) * error;
    double up = upper(n - 1, freedom);
    double down = upper(freedom, n - 1);
    return new Icc(
        icc,
        n * (between - up * error) / (up * rest + n * between),
        n * (down * between - error) / (rest + n * down * between));
  }

  private static Icc consistency(int n, int k, double between, double error) {
    DoubleUnaryOperator icc =
        factor -> (factor * between - error) / (factor * between + (k - 1) * error);
    double freedom = (n - 1.0) * (k - 1);
    return new Icc(
        icc.applyAsDouble(1),
        icc.applyAsDouble(1 / upper(n - 1, freedom)),
        icc.applyAsDouble(upper(freedom, n - 1)));
  }

  private static double upper(double numerator, double denominator) {
    return Math.min(numerator, denominator) > 0.01
        ? new FDistribution(numerator, denominator).inverseCumulativeProbability(UPPER)
        : Double.NaN;
  }
}
