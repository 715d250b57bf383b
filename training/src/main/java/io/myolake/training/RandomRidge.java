package io.myolake.training;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Ridge regression on random Fourier features (Rahimi and Recht 2007), for several targets at once.
 *
 * @param frequencies a row for each feature: a frequency for each input, and then its phase
 * @param spread the ridge times the inverse of the features' penalised products
 */
@SuppressWarnings("ArrayRecordComponent") // Models are never compared.
record RandomRidge(DMatrixRMaj frequencies, DMatrixRMaj weights, double[] means, DMatrixRMaj spread)
    implements Learner {
  private static final int CHUNK = 256;

  static RandomRidge fit(List<double[]> inputs, List<double[]> targets, Settings settings) {
    int size = settings.randomFeatures();
    int width = inputs.get(0).length;
    Random random = new Random(settings.seed());
    DMatrixRMaj frequencies = new DMatrixRMaj(size, width + 1);
    for (int i = 0; i < frequencies.getNumElements(); i++) {
      frequencies.set(
          i,
          i % (width + 1) == width
              ? 2 * Math.PI * random.nextDouble()
              : Math.sqrt(2 * settings.gamma() / width) * random.nextGaussian());
    }
    double[] means =
        IntStream.range(0, targets.get(0).length)
            .mapToDouble(k -> targets.stream().mapToDouble(values -> values[k]).average().orElse(0))
            .toArray();
    DMatrixRMaj products = CommonOps_DDRM.identity(size);
    CommonOps_DDRM.scale(settings.ridge(), products);
    DMatrixRMaj crossed = new DMatrixRMaj(size, means.length);
    for (int from = 0; from < inputs.size(); from += CHUNK) {
      int to = Math.min(inputs.size(), from + CHUNK);
      DMatrixRMaj features =
          new DMatrixRMaj(
              inputs.subList(from, to).stream()
                  .map(input -> features(frequencies, input))
                  .toArray(double[][]::new));
      DMatrixRMaj wanted = new DMatrixRMaj(targets.subList(from, to).toArray(double[][]::new));
      for (int i = 0; i < wanted.getNumElements(); i++) {
        wanted.minus(i, means[i % means.length]);
      }
      CommonOps_DDRM.multAddTransA(features, features, products);
      CommonOps_DDRM.multAddTransA(features, wanted, crossed);
    }
    if (!CommonOps_DDRM.invert(products)) {
      throw new IllegalStateException("Cannot fit the regression: give a larger --ridge");
    }
    DMatrixRMaj weights = CommonOps_DDRM.mult(products, crossed, null);
    CommonOps_DDRM.scale(settings.ridge(), products);
    return new RandomRidge(frequencies, weights, means, products);
  }

  private static double[] features(DMatrixRMaj frequencies, double[] input) {
    double[] features = new double[frequencies.numRows];
    for (int row = 0; row < features.length; row++) {
      double angle = frequencies.unsafe_get(row, input.length);
      for (int i = 0; i < input.length; i++) {
        angle += frequencies.unsafe_get(row, i) * input[i];
      }
      features[row] = Math.sqrt(2.0 / features.length) * StrictMath.cos(angle);
    }
    return features;
  }

  /**
   * Read as a Gaussian process, the confidence is the share of its doubt here that training has
   * removed.
   */
  @Override
  public Answer answer(double[] input) {
    double[] features = features(frequencies, input);
    double[] values = means.clone();
    double before = 0;
    double after = 0;
    for (int row = 0; row < features.length; row++) {
      for (int k = 0; k < values.length; k++) {
        values[k] += weights.unsafe_get(row, k) * features[row];
      }
      double sum = 0;
      for (int column = 0; column < row; column++) {
        sum += spread.unsafe_get(row, column) * features[column];
      }
      before += features[row] * features[row];
      after += features[row] * (2 * sum + spread.unsafe_get(row, row) * features[row]);
    }
    return new Answer(null, values, before > 0 ? Math.max(0, Math.min(1, 1 - after / before)) : 0);
  }

  @Override
  public void write(DataOutput out) throws IOException {
    ModelBytes.write(out, frequencies);
    ModelBytes.write(out, weights);
    ModelBytes.write(out, means);
    ModelBytes.write(out, spread);
  }

  static RandomRidge read(DataInput in) throws IOException {
    return new RandomRidge(
        ModelBytes.matrix(in),
        ModelBytes.matrix(in),
        ModelBytes.doubles(in),
        ModelBytes.matrix(in));
  }
}
