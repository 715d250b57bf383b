package io.myolake.training;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Ridge regression on random Fourier features (Rahimi and Recht 2007), for several targets at once.
 * The inputs themselves are features too, since the others level off beyond what they were trained
 * on.
 *
 * @param frequencies a row for each random feature: a frequency for each input, and then its phase
 * @param weights a row for each of those, and then perhaps for each input
 * @param spread the ridge times the inverse of the features' penalised products
 * @param least for each target, the least value that it was trained on, and so gives
 */
@SuppressWarnings("ArrayRecordComponent") // Models are never compared.
record RandomRidge(
    DMatrixRMaj frequencies,
    DMatrixRMaj weights,
    double[] means,
    DMatrixRMaj spread,
    double[] least,
    double[] greatest)
    implements Learner {
  /**
   * More inputs than this are no features themselves, since a fit costs the cube of their number.
   */
  static final int MOST_LINEAR = 600;

  /** The examples are in the order of time. */
  static RandomRidge fit(List<double[]> inputs, List<double[]> targets, Settings settings) {
    int width = inputs.get(0).length;
    Random random = new Random(settings.seed());
    DMatrixRMaj frequencies = new DMatrixRMaj(settings.randomFeatures(), width + 1);
    for (int i = 0; i < frequencies.getNumElements(); i++) {
      frequencies.set(
          i,
          i % (width + 1) == width
              ? 2 * Math.PI * random.nextDouble()
              : Math.sqrt(2 * settings.gamma() / width) * random.nextGaussian());
    }
    int size = frequencies.numRows + (width > MOST_LINEAR ? 0 : width);
    List<DoubleSummaryStatistics> each =
        IntStream.range(0, targets.get(0).length)
            .mapToObj(k -> targets.stream().mapToDouble(values -> values[k]).summaryStatistics())
            .toList();
    double[] means = each.stream().mapToDouble(DoubleSummaryStatistics::getAverage).toArray();
    RidgeSums sums =
        new RidgeSums(
            inputs.size(),
            i -> features(frequencies, size, inputs.get(i)),
            i ->
                IntStream.range(0, means.length)
                    .mapToDouble(k -> targets.get(i)[k] - means[k])
                    .toArray());
    double penalty = settings.ridge() > 0 ? settings.ridge() : sums.bestPenalty();
    DMatrixRMaj inverse = sums.inverse(penalty);
    DMatrixRMaj weights = CommonOps_DDRM.mult(inverse, sums.crossed(), null);
    CommonOps_DDRM.scale(penalty, inverse);
    return new RandomRidge(
        frequencies,
        weights,
        means,
        inverse,
        each.stream().mapToDouble(DoubleSummaryStatistics::getMin).toArray(),
        each.stream().mapToDouble(DoubleSummaryStatistics::getMax).toArray());
  }

  private static double[] features(DMatrixRMaj frequencies, int size, double[] input) {
    double[] features = new double[size];
    for (int row = 0; row < frequencies.numRows; row++) {
      double angle = frequencies.unsafe_get(row, input.length);
      for (int i = 0; i < input.length; i++) {
        angle += frequencies.unsafe_get(row, i) * input[i];
      }
      features[row] = Math.sqrt(2.0 / frequencies.numRows) * StrictMath.cos(angle);
    }
    for (int row = frequencies.numRows; row < size; row++) {
      features[row] = input[row - frequencies.numRows] / Math.sqrt(input.length);
    }
    return features;
  }

  /**
   * Read as a Gaussian process, the confidence is the share of its doubt here that training has
   * removed. The linear part's doubt counts only as far as it remains.
   */
  @Override
  public Answer answer(double[] input) {
    double[] features = features(frequencies, weights.numRows, input);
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
      before += row < frequencies.numRows ? features[row] * features[row] : 0;
      after += features[row] * (2 * sum + spread.unsafe_get(row, row) * features[row]);
    }
    Arrays.setAll(values, k -> Math.max(least[k], Math.min(greatest[k], values[k])));
    return new Answer(null, values, before > 0 ? Math.max(0, Math.min(1, 1 - after / before)) : 0);
  }

  void export(OnnxGraph graph, String inputs) {
    int count = frequencies.numRows;
    int width = frequencies.numCols - 1;
    DMatrixRMaj waves = CommonOps_DDRM.extract(weights, 0, count, 0, means.length);
    CommonOps_DDRM.scale(Math.sqrt(2.0 / count), waves);
    // A sine, since more runtimes have that for doubles.
    double[] phases =
        IntStream.range(0, count)
            .mapToDouble(row -> frequencies.get(row, width) + Math.PI / 2)
            .toArray();
    String angles =
        graph.step(
            "MatMul",
            inputs,
            graph.constant(
                CommonOps_DDRM.transpose(
                    CommonOps_DDRM.extract(frequencies, 0, count, 0, width), null)));
    String values =
        graph.step(
            "Add",
            graph.step(
                "MatMul",
                graph.step("Sin", graph.step("Add", angles, graph.constant(phases))),
                graph.constant(waves)),
            graph.constant(means));
    if (weights.numRows > count) {
      DMatrixRMaj slopes = CommonOps_DDRM.extract(weights, count, weights.numRows, 0, means.length);
      CommonOps_DDRM.divide(slopes, Math.sqrt(width));
      values = graph.step("Add", values, graph.step("MatMul", inputs, graph.constant(slopes)));
    }
    graph.floats(
        "targets",
        graph.step(
            "Max", graph.step("Min", values, graph.constant(greatest)), graph.constant(least)),
        means.length);
  }

  @Override
  public void write(DataOutput out) throws IOException {
    ModelBytes.write(out, frequencies);
    ModelBytes.write(out, weights);
    ModelBytes.write(out, means);
    ModelBytes.write(out, spread);
    ModelBytes.write(out, least);
    ModelBytes.write(out, greatest);
  }

  /** Version 1 has no bounds. */
  static RandomRidge read(int version, DataInput in) throws IOException {
    DMatrixRMaj frequencies = ModelBytes.matrix(in);
    DMatrixRMaj weights = ModelBytes.matrix(in);
    double[] means = ModelBytes.doubles(in);
    return new RandomRidge(
        frequencies,
        weights,
        means,
        ModelBytes.matrix(in),
        version > 1
            ? ModelBytes.doubles(in)
            : Arrays.stream(means).map(mean -> Double.NEGATIVE_INFINITY).toArray(),
        version > 1
            ? ModelBytes.doubles(in)
            : Arrays.stream(means).map(mean -> Double.POSITIVE_INFINITY).toArray());
  }
}
