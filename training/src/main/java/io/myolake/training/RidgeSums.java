package io.myolake.training;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/**
 * The sums of products that a ridge regression needs, for each quarter of its examples.
 * Neighbouring windows are alike, so only whole stretches can be held out.
 */
final class RidgeSums {
  private static final int FOLDS = 4;
  private static final int CHUNK = 256;
  private static final List<Double> PENALTIES =
      List.of(0.01, 0.03, 0.1, 0.3, 1.0, 3.0, 10.0, 30.0, 100.0);

  private final List<Sums> folds = new ArrayList<>();
  private final Sums all;
  private final double[] variation;

  /** Of features with each other, and with targets. */
  private record Sums(DMatrixRMaj products, DMatrixRMaj crossed) {
    Sums(int features, int targets) {
      this(new DMatrixRMaj(features, features), new DMatrixRMaj(features, targets));
    }
  }

  /** The targets have a mean of 0. */
  RidgeSums(int count, IntFunction<double[]> features, IntFunction<double[]> targets) {
    int size = features.apply(0).length;
    variation = new double[targets.apply(0).length];
    all = new Sums(size, variation.length);
    for (int fold = 0; fold < FOLDS; fold++) {
      Sums own = new Sums(size, variation.length);
      int end = (fold + 1) * count / FOLDS;
      for (int from = fold * count / FOLDS; from < end; from += CHUNK) {
        int to = Math.min(end, from + CHUNK);
        DMatrixRMaj given =
            new DMatrixRMaj(IntStream.range(from, to).mapToObj(features).toArray(double[][]::new));
        DMatrixRMaj wanted =
            new DMatrixRMaj(IntStream.range(from, to).mapToObj(targets).toArray(double[][]::new));
        CommonOps_DDRM.multAddTransA(given, given, own.products);
        CommonOps_DDRM.multAddTransA(given, wanted, own.crossed);
        for (int i = 0; i < wanted.getNumElements(); i++) {
          variation[i % variation.length] += wanted.get(i) * wanted.get(i);
        }
      }
      CommonOps_DDRM.addEquals(all.products, own.products);
      CommonOps_DDRM.addEquals(all.crossed, own.crossed);
      folds.add(own);
    }
  }

  /** That with the best mean R² on each quarter after a fit to the others. */
  double bestPenalty() {
    double[] errors =
        PENALTIES.stream()
            .mapToDouble(penalty -> folds.stream().mapToDouble(fold -> error(fold, penalty)).sum())
            .toArray();
    return PENALTIES.get(
        IntStream.range(0, errors.length)
            .reduce((a, b) -> errors[b] < errors[a] ? b : a)
            .orElseThrow());
  }

  /** Less a part that no penalty changes. */
  private double error(Sums held, double penalty) {
    DMatrixRMaj weights = new DMatrixRMaj(held.crossed.numRows, variation.length);
    solver(CommonOps_DDRM.subtract(all.products, held.products, null), penalty)
        .solve(CommonOps_DDRM.subtract(all.crossed, held.crossed, null), weights);
    DMatrixRMaj fitted = CommonOps_DDRM.mult(held.products, weights, null);
    double error = 0;
    for (int i = 0; i < weights.getNumElements(); i++) {
      double whole = variation[i % variation.length];
      error += whole > 0 ? weights.get(i) * (fitted.get(i) - 2 * held.crossed.get(i)) / whole : 0;
    }
    return error;
  }

  private static LinearSolverDense<DMatrixRMaj> solver(DMatrixRMaj products, double penalty) {
    for (int i = 0; i < products.numRows; i++) {
      products.add(i, i, penalty);
    }
    LinearSolverDense<DMatrixRMaj> solver = LinearSolverFactory_DDRM.chol(products.numRows);
    if (!solver.setA(products)) {
      throw new IllegalStateException("Cannot fit the regression: give a larger --ridge");
    }
    return solver;
  }

  /** That of the penalised products. */
  DMatrixRMaj inverse(double penalty) {
    DMatrixRMaj inverse = all.products.createLike();
    solver(all.products.copy(), penalty).invert(inverse);
    return inverse;
  }

  DMatrixRMaj crossed() {
    return all.crossed;
  }
}
