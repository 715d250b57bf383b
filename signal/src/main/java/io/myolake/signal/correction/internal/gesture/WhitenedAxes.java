package io.myolake.signal.correction.internal.gesture;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/**
 * Axes for the start of a vector in which the scatter of a gesture is 1 in every direction, and the
 * gains that are to be expected of a session are independent.
 */
public final class WhitenedAxes {
  /** A row for each axis. */
  public final double[][] axes;

  /** The variance of a session's gain along each axis. */
  public final double[] gainVariance;

  /** The covariance that they whiten. */
  public final double[][] scatter;

  /** Both are covariances; the first must be positive definite. */
  WhitenedAxes(double[][] scatter, double[][] gains) {
    int size = scatter.length;
    this.scatter = scatter;
    DMatrixRMaj root = new DMatrixRMaj(inverseRoot(scatter));
    DMatrixRMaj whitened =
        CommonOps_DDRM.multTransB(
            CommonOps_DDRM.mult(root, new DMatrixRMaj(gains), null), root, null);
    EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(size, true, true);
    if (!eigen.decompose(whitened)) {
      throw new IllegalStateException("A symmetric matrix has eigenvectors");
    }
    axes = new double[size][];
    gainVariance = new double[size];
    for (int axis = 0; axis < size; axis++) {
      axes[axis] = CommonOps_DDRM.multTransA(root, eigen.getEigenVector(axis), null).getData();
      gainVariance[axis] = eigen.getEigenvalue(axis).getReal();
    }
  }

  /** The inverse of a positive definite covariance's Cholesky factor, which whitens it. */
  public static double[][] inverseRoot(double[][] scatter) {
    DMatrixRMaj root = new DMatrixRMaj(scatter.length, scatter.length);
    var cholesky = DecompositionFactory_DDRM.chol(scatter.length, true);
    if (!cholesky.decompose(new DMatrixRMaj(scatter))
        || !CommonOps_DDRM.invert(cholesky.getT(root))) {
      throw new IllegalStateException("A scatter with a ridge is positive definite");
    }
    return root.get2DData();
  }

  /** The weights whose product with a vector is that of a direction with the whitened vector. */
  public double[] gradient(double[] direction) {
    return VectorMath.combine(axes, direction);
  }

  public double[] whiten(double[] vector) {
    return VectorMath.times(axes, vector);
  }

  public double[][] whiten(double[][] vectors) {
    return Arrays.stream(vectors).map(this::whiten).toArray(double[][]::new);
  }

  /** The solution of {@code a x = b}, for a positive definite {@code a}. */
  public static double[][] solve(double[][] a, double[][] b) {
    DMatrixRMaj x = new DMatrixRMaj(b.length, b[0].length);
    if (!CommonOps_DDRM.solve(new DMatrixRMaj(a), new DMatrixRMaj(b), x)) {
      throw new IllegalStateException("A matrix with a ridge has an inverse");
    }
    return x.get2DData();
  }
}
