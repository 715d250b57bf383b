package io.myolake.training;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import libsvm.svm;
import libsvm.svm_model;
import libsvm.svm_node;
import libsvm.svm_parameter;
import libsvm.svm_problem;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * A support vector machine with a radial kernel, by libsvm. It is kept in libsvm's own text, whose
 * classes count from 1.
 */
final class SupportVectors implements Learner {
  /** Fitting takes time by the square of this, and neighbouring windows say much the same. */
  private static final int MOST_WINDOWS = 4000;

  private static final int MOST_EXPORTED = 8_000_000;
  private static final double SHRINK = 0.85;
  private static final int CACHE_MEGABYTES = 64;

  static {
    svm.svm_set_print_string_function(text -> {});
  }

  final List<String> labels;
  final InputWhitening metric;
  final String text;
  private final svm_model model;

  private SupportVectors(List<String> labels, InputWhitening metric, String text)
      throws IOException {
    this.metric = metric;
    this.labels = labels;
    this.text = text;
    model = svm.svm_load_model(new BufferedReader(new StringReader(text)));
  }

  /**
   * Each class gives at most an equal share of the windows. Over the budget, it is fitted to ever
   * fewer of them.
   */
  static SupportVectors fit(Map<String, List<double[]>> examples, Settings settings)
      throws IOException {
    List<String> labels = examples.keySet().stream().sorted().toList();
    int budget =
        settings.mostSupportVectors() == 0 ? Integer.MAX_VALUE : settings.mostSupportVectors();
    if (budget < labels.size()) {
      throw new IOException(
          "Cannot keep to "
              + budget
              + " support vectors: each of the "
              + labels.size()
              + " classes needs one");
    }
    Random random = new Random(settings.seed());
    List<List<double[]>> shuffled =
        labels.stream()
            .<List<double[]>>map(label -> new ArrayList<>(requireNonNull(examples.get(label))))
            .toList();
    int each =
        Math.min(
            Math.max(1, MOST_WINDOWS / labels.size()),
            shuffled.stream().mapToInt(List::size).max().orElseThrow());
    for (List<double[]> own : shuffled) {
      Collections.shuffle(own, random);
      own.subList(Math.min(each, own.size()), own.size()).clear();
    }
    InputWhitening metric = InputWhitening.of(shuffled);
    shuffled.forEach(own -> own.replaceAll(metric::apply));
    svm_parameter parameter = new svm_parameter();
    parameter.svm_type = svm_parameter.C_SVC;
    parameter.kernel_type = svm_parameter.RBF;
    parameter.C = settings.cost();
    parameter.gamma = settings.gamma() / shuffled.get(0).get(0).length;
    parameter.cache_size = CACHE_MEGABYTES;
    parameter.eps = 1e-3;
    parameter.shrinking = 1;
    while (settings.mostSupportVectors() > 0) {
      int found = svm.svm_train(problem(shuffled, each), parameter).l;
      if (found <= budget) {
        break;
      }
      each = Math.max(1, (int) (each * Math.min(SHRINK, Math.sqrt((double) budget / found))));
    }
    parameter.probability = 1;
    Path file = Files.createTempFile("myolake", ".model");
    try {
      // The fit of the probabilities draws from one generator that all of libsvm shares.
      synchronized (SupportVectors.class) {
        svm.rand.setSeed(settings.seed());
        svm.svm_save_model(file.toString(), svm.svm_train(problem(shuffled, each), parameter));
      }
      return new SupportVectors(labels, metric, Files.readString(file));
    } finally {
      Files.deleteIfExists(file);
    }
  }

  private static svm_problem problem(List<List<double[]>> classes, int each) {
    svm_problem problem = new svm_problem();
    problem.x =
        classes.stream()
            .flatMap(own -> own.stream().limit(each))
            .map(SupportVectors::nodes)
            .toArray(svm_node[][]::new);
    problem.y =
        IntStream.range(0, classes.size())
            .flatMap(k -> IntStream.range(0, Math.min(each, classes.get(k).size())).map(i -> k + 1))
            .asDoubleStream()
            .toArray();
    problem.l = problem.y.length;
    return problem;
  }

  private static svm_node[] nodes(double[] input) {
    svm_node[] nodes = new svm_node[input.length];
    for (int i = 0; i < input.length; i++) {
      nodes[i] = new svm_node();
      nodes[i].index = i + 1;
      nodes[i].value = input[i];
    }
    return nodes;
  }

  int count() {
    return model.l;
  }

  /**
   * The class is that of the pairs' vote, as svm-predict gives it, and the confidence its
   * probability.
   */
  @Override
  public Answer answer(double[] input) {
    svm_node[] nodes = nodes(metric.apply(input));
    int winner = (int) svm.svm_predict(model, nodes) - 1;
    double[] probabilities = new double[labels.size()];
    svm.svm_predict_probability(model, nodes, probabilities);
    return new Answer(labels.get(winner), probabilities[winner]);
  }

  /**
   * Each pair of classes votes, as in libsvm. Its probabilities take a loop, so the second output
   * has each class's share of the votes instead.
   */
  void export(OnnxGraph graph, String inputs, List<String> classes) throws IOException {
    int pairs = model.rho.length;
    if ((long) pairs * (model.l + labels.size()) > MOST_EXPORTED) {
      throw new IOException(
          "Cannot export "
              + model.l
              + " support vectors for "
              + pairs
              + " pairs of classes: their product may be "
              + MOST_EXPORTED
              + ". Train it with --max-support-vectors");
    }
    int width = model.SV[0].length;
    DMatrixRMaj vectors = new DMatrixRMaj(width, model.l);
    double[] squares = new double[model.l];
    for (int v = 0; v < model.l; v++) {
      for (svm_node node : model.SV[v]) {
        vectors.set(node.index - 1, v, -2 * node.value);
        squares[v] += node.value * node.value;
      }
    }
    DMatrixRMaj weights = new DMatrixRMaj(model.l, pairs);
    DMatrixRMaj wins = new DMatrixRMaj(pairs, labels.size());
    double[] unopposed = new double[labels.size()];
    for (int a = 0, pair = 0; a < labels.size(); a++) {
      for (int b = a + 1; b < labels.size(); b++, pair++) {
        copy(a, b - 1, weights, pair);
        copy(b, a, weights, pair);
        wins.set(pair, a, 1);
        wins.set(pair, b, -1);
        unopposed[b]++;
      }
    }
    String x =
        metric.weights().numRows == 0
            ? inputs
            : graph.step(
                "MatMul", inputs, graph.constant(CommonOps_DDRM.transpose(metric.weights(), null)));
    DMatrixRMaj ones = new DMatrixRMaj(width, 1);
    ones.fill(1);
    String distances =
        graph.step(
            "Add",
            graph.step("MatMul", graph.step("Mul", x, x), graph.constant(ones)),
            graph.step(
                "Add", graph.step("MatMul", x, graph.constant(vectors)), graph.constant(squares)));
    String kernel =
        graph.step("Exp", graph.step("Mul", distances, graph.constant(-model.param.gamma)));
    String won =
        graph.doubles(
            graph.step(
                "Greater",
                graph.step("MatMul", kernel, graph.constant(weights)),
                graph.constant(model.rho)));
    String votes =
        graph.step(
            "Add", graph.step("MatMul", won, graph.constant(wins)), graph.constant(unopposed));
    graph.classes(votes, graph.step("Div", votes, graph.constant(pairs)), labels, classes);
  }

  /** Copies a class's part of one of libsvm's rows of coefficients into a column. */
  private void copy(int label, int row, DMatrixRMaj weights, int column) {
    int first = Arrays.stream(model.nSV, 0, label).sum();
    for (int v = first; v < first + model.nSV[label]; v++) {
      weights.set(v, column, model.sv_coef[row][v]);
    }
  }

  @Override
  public void write(DataOutput out) throws IOException {
    ModelBytes.write(out, labels);
    ModelBytes.write(out, metric.weights());
    out.writeInt(text.length());
    out.writeBytes(text);
  }

  static SupportVectors read(DataInput in) throws IOException {
    List<String> labels = ModelBytes.texts(in);
    InputWhitening metric = new InputWhitening(ModelBytes.matrix(in));
    byte[] text = new byte[in.readInt()];
    in.readFully(text);
    return new SupportVectors(labels, metric, new String(text, ISO_8859_1));
  }
}
