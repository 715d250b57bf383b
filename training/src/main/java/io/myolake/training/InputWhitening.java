package io.myolake.training;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.CholeskyDecomposition_F64;

/**
 * Mixes inputs so that the ways in which a gesture varies anyway count for less in a kernel's
 * distances. It whitens them by their covariance within classes, taken half toward a sphere since
 * few windows estimate it.
 *
 * @param weights a row for each output; none if the inputs are too many, and are left as they are
 */
record InputWhitening(DMatrixRMaj weights) {
  private static final int MOST_INPUTS = 512;

  /** The outputs of these inputs, class by class, have a mean variance of 1. */
  static InputWhitening of(List<List<double[]>> classes) {
    int size = classes.get(0).get(0).length;
    if (size > MOST_INPUTS) {
      return new InputWhitening(new DMatrixRMaj(0, 0));
    }
    DMatrixRMaj within = new DMatrixRMaj(size, size);
    for (List<double[]> own : classes) {
      DMatrixRMaj inputs = new DMatrixRMaj(own.toArray(double[][]::new));
      LinearDiscriminant.centre(inputs);
      CommonOps_DDRM.multAddTransA(inputs, inputs, within);
    }
    double sphere = CommonOps_DDRM.trace(within) / size;
    CommonOps_DDRM.addEquals(within, sphere > 0 ? sphere : 1, CommonOps_DDRM.identity(size));
    CholeskyDecomposition_F64<DMatrixRMaj> root = DecompositionFactory_DDRM.chol(size, true);
    root.decompose(within);
    DMatrixRMaj weights = root.getT(null);
    CommonOps_DDRM.invert(weights);
    DMatrixRMaj outputs =
        CommonOps_DDRM.multTransB(
            new DMatrixRMaj(classes.stream().flatMap(List::stream).toArray(double[][]::new)),
            weights,
            null);
    LinearDiscriminant.centre(outputs);
    CommonOps_DDRM.elementMult(outputs, outputs);
    double variance = CommonOps_DDRM.elementSum(outputs) / outputs.getNumElements();
    CommonOps_DDRM.scale(variance > 0 ? 1 / Math.sqrt(variance) : 1, weights);
    return new InputWhitening(weights);
  }

  double weight(int output, int input) {
    return weights.numRows > 0 ? weights.get(output, input) : output == input ? 1 : 0;
  }

  double[] apply(double[] input) {
    return weights.numRows == 0
        ? input
        : CommonOps_DDRM.mult(weights, DMatrixRMaj.wrap(input.length, 1, input), null).data;
  }
}
