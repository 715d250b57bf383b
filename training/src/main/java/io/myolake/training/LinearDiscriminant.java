package io.myolake.training;

import static java.util.Objects.requireNonNull;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Linear discriminant analysis with equal priors: the usual yardstick for gesture recognition. */
public final class LinearDiscriminant implements Learner {
  /** Added to each input's variance within classes, as a share of its whole variance. */
  private static final double RIDGE = 1e-3;

  final List<String> labels;
  private final DMatrixRMaj weights;
  private final double[] biases;

  private LinearDiscriminant(List<String> labels, DMatrixRMaj weights, double[] biases) {
    this.labels = labels;
    this.weights = weights;
    this.biases = biases;
  }

  /**
   * Fits a model to the inputs of each label.
   *
   * @throws IllegalArgumentException if there are fewer than two labels
   */
  public static LinearDiscriminant fit(Map<String, List<double[]>> examples) {
    List<String> labels = examples.keySet().stream().sorted().toList();
    if (labels.size() < 2) {
      throw new IllegalArgumentException(
          "Cannot fit a classifier to the labels " + labels + ": it needs two or more");
    }
    List<double[]> all = examples.values().stream().flatMap(List::stream).toList();
    int size = all.get(0).length;
    DMatrixRMaj means = new DMatrixRMaj(size, labels.size());
    DMatrixRMaj covariance = new DMatrixRMaj(size, size);
    for (int k = 0; k < labels.size(); k++) {
      DMatrixRMaj own =
          new DMatrixRMaj(requireNonNull(examples.get(labels.get(k))).toArray(double[][]::new));
      CommonOps_DDRM.insert(centre(own), means, 0, k);
      CommonOps_DDRM.multAddTransA(1.0 / all.size(), own, own, covariance);
    }
    DMatrixRMaj whole = new DMatrixRMaj(all.toArray(double[][]::new));
    centre(whole);
    CommonOps_DDRM.elementMult(whole, whole);
    DMatrixRMaj squares = CommonOps_DDRM.sumCols(whole, null);
    for (int i = 0; i < size; i++) {
      covariance.add(i, i, squares.get(i) > 0 ? RIDGE * squares.get(i) / all.size() : 1);
    }
    DMatrixRMaj weights = new DMatrixRMaj(size, labels.size());
    if (!CommonOps_DDRM.solve(covariance, means, weights)) {
      throw new IllegalStateException("A covariance with a ridge has an inverse");
    }
    CommonOps_DDRM.elementMult(means, weights);
    CommonOps_DDRM.scale(-0.5, means);
    return new LinearDiscriminant(labels, weights, CommonOps_DDRM.sumCols(means, null).getData());
  }

  /** Takes the mean row off each row, and gives it as a column. */
  static DMatrixRMaj centre(DMatrixRMaj rows) {
    DMatrixRMaj mean = CommonOps_DDRM.transpose(CommonOps_DDRM.sumCols(rows, null), null);
    CommonOps_DDRM.divide(mean, rows.numRows);
    for (int i = 0; i < rows.getNumElements(); i++) {
      rows.minus(i, mean.get(i % rows.numCols));
    }
    return mean;
  }

  /** The likeliest label. */
  String predict(double[] input) {
    return requireNonNull(answer(input).label());
  }

  /** The likeliest label, with its probability. */
  @Override
  public Answer answer(double[] input) {
    int best = 0;
    double[] scores = biases.clone();
    for (int k = 0; k < scores.length; k++) {
      for (int i = 0; i < input.length; i++) {
        scores[k] += weights.get(i, k) * input[i];
      }
      best = scores[k] > scores[best] ? k : best;
    }
    double top = scores[best];
    return new Answer(
        labels.get(best), 1 / Arrays.stream(scores).map(score -> Math.exp(score - top)).sum());
  }

  void export(OnnxGraph graph, String inputs, List<String> classes) {
    String scores =
        graph.step(
            "Add", graph.step("MatMul", inputs, graph.constant(weights)), graph.constant(biases));
    graph.classes(scores, graph.step("Softmax", scores), labels, classes);
  }

  @Override
  public void write(DataOutput out) throws IOException {
    ModelBytes.write(out, labels);
    ModelBytes.write(out, weights);
    ModelBytes.write(out, biases);
  }

  static LinearDiscriminant read(DataInput in) throws IOException {
    return new LinearDiscriminant(
        ModelBytes.texts(in), ModelBytes.matrix(in), ModelBytes.doubles(in));
  }

  /** The share of each label's inputs that it gets right, averaged over the labels. */
  public double balancedAccuracy(Map<String, List<double[]>> examples) {
    double sum = 0;
    for (Map.Entry<String, List<double[]>> own : examples.entrySet()) {
      sum +=
          (double)
                  own.getValue().stream()
                      .filter(input -> predict(input).equals(own.getKey()))
                      .count()
              / own.getValue().size();
    }
    return sum / examples.size();
  }
}
