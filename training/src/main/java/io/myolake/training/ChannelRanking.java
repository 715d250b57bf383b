package io.myolake.training;

import static java.util.Objects.requireNonNull;

import io.myolake.lakehouse.dataset.Example;
import io.myolake.lakehouse.dataset.Inputs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Ranks channels by what each adds to those before it, as a linear model sees it: by a bound on the
 * errors between pairs of classes (Bhattacharyya), or by the share of the targets' variance that is
 * explained.
 */
final class ChannelRanking {
  private static final double RIDGE = 1e-3;

  /** Past this many, all are taken. */
  private static final int MOST_RANKED = 32;

  private static final int EACH_UP_TO = 8;

  private final boolean classes;

  /** Of the inputs; within the classes, if there are any. */
  private final DMatrixRMaj covariance;

  /** A column for each class's mean, or for each target's correlation with the inputs. */
  private final DMatrixRMaj signal;

  private ChannelRanking(LearningTask task, List<Example> examples, Scaler scaler) {
    classes = task.targets().isEmpty();
    Collection<List<Example>> groups =
        classes
            ? examples.stream()
                .collect(
                    Collectors.groupingBy(
                        example -> requireNonNull(example.label()),
                        TreeMap::new,
                        Collectors.toList()))
                .values()
            : List.of(examples);
    int size = scaler.used().length;
    covariance = CommonOps_DDRM.identity(size);
    CommonOps_DDRM.scale(RIDGE, covariance);
    signal = new DMatrixRMaj(size, classes ? groups.size() : task.targets().size());
    int column = 0;
    for (List<Example> group : groups) {
      DMatrixRMaj inputs =
          new DMatrixRMaj(
              group.stream()
                  .map(example -> scaler.apply(task.values(example)))
                  .toArray(double[][]::new));
      DMatrixRMaj mean = LinearDiscriminant.centre(inputs);
      CommonOps_DDRM.multAddTransA(1.0 / examples.size(), inputs, inputs, covariance);
      if (classes) {
        CommonOps_DDRM.insert(mean, signal, 0, column++);
      } else {
        DMatrixRMaj targets =
            new DMatrixRMaj(group.stream().map(Example::targets).toArray(double[][]::new));
        LinearDiscriminant.centre(targets);
        CommonOps_DDRM.multTransA(inputs, targets, signal);
        CommonOps_DDRM.elementMult(targets, targets);
        CommonOps_DDRM.divideCols(
            signal,
            Arrays.stream(CommonOps_DDRM.sumCols(targets, null).data)
                .map(squares -> squares > 0 ? Math.sqrt(squares) : 1)
                .toArray());
      }
    }
  }

  /** The channels from 1, the best first; none if there is nothing to learn from. */
  static List<Integer> rank(LearningTask task, List<Example> examples) {
    List<Inputs.Column> columns = task.inputs().columns();
    List<Integer> left =
        columns.stream()
            .map(Inputs.Column::channel)
            .filter(channel -> channel > 0)
            .distinct()
            .collect(Collectors.toCollection(ArrayList::new));
    if (task.obstacle(examples).isPresent()) {
      return List.of();
    }
    ChannelRanking moments =
        new ChannelRanking(
            task,
            examples,
            Scaler.fit(
                examples.stream().map(task::values).toList(),
                task.inputs(),
                IntStream.range(0, columns.size()).toArray(),
                task.settings()));
    List<Integer> ranked = new ArrayList<>();
    while (!left.isEmpty() && ranked.size() < MOST_RANKED) {
      double[] losses =
          left.stream()
              .mapToDouble(
                  channel ->
                      moments.loss(
                          IntStream.range(0, columns.size())
                              .filter(
                                  i ->
                                      columns.get(i).channel() == channel
                                          || ranked.contains(columns.get(i).channel()))
                              .toArray()))
              .toArray();
      ranked.add(
          left.remove(
              IntStream.range(0, losses.length)
                  .reduce((a, b) -> losses[b] < losses[a] ? b : a)
                  .orElseThrow()));
    }
    ranked.addAll(left);
    return ranked;
  }

  /** The numbers of channels that are tried. */
  static List<Integer> counts(int channels) {
    return IntStream.rangeClosed(1, channels)
        .filter(
            count ->
                count <= EACH_UP_TO
                    || count == channels
                    || (count <= MOST_RANKED && count % EACH_UP_TO == 0))
        .boxed()
        .toList();
  }

  private double loss(int[] inputs) {
    int count = signal.numCols;
    DMatrixRMaj own =
        CommonOps_DDRM.extract(
            signal, inputs, inputs.length, IntStream.range(0, count).toArray(), count, null);
    DMatrixRMaj solved = new DMatrixRMaj(inputs.length, count);
    CommonOps_DDRM.solve(
        CommonOps_DDRM.extract(covariance, inputs, inputs.length, inputs, inputs.length, null),
        own,
        solved);
    DMatrixRMaj products = CommonOps_DDRM.multTransA(own, solved, null);
    if (!classes) {
      return -CommonOps_DDRM.trace(products);
    }
    double loss = 0;
    for (int a = 0; a < count; a++) {
      for (int b = 0; b < a; b++) {
        loss += Math.exp(-(products.get(a, a) + products.get(b, b) - 2 * products.get(a, b)) / 8);
      }
    }
    return loss;
  }
}
