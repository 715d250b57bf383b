package io.myolake.training;

import io.myolake.lakehouse.dataset.Inputs;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Turns a window's values into inputs of mean 0 over the training windows. A feature's channels
 * share one deviation, so that a channel which shows only noise stays small.
 *
 * @param used the places of the values that are taken
 * @param floors for each of those, the least value whose logarithm is taken; 0 if it is taken as it
 *     is
 */
@SuppressWarnings("ArrayRecordComponent") // Scalers are never compared.
record Scaler(int[] used, double[] floors, double[] means, double[] deviations) {

  /** A feature is taken as a logarithm in all its channels or in none. */
  static Scaler fit(List<float[]> windows, Inputs inputs, int[] used, Settings settings) {
    List<Inputs.Column> columns = inputs.columns();
    int[] features =
        Arrays.stream(used)
            .map(place -> inputs.features().indexOf(columns.get(place).feature()))
            .toArray();
    double[] least =
        Arrays.stream(used)
            .mapToDouble(
                place -> windows.stream().mapToDouble(values -> values[place]).min().orElse(0))
            .toArray();
    double[] floors =
        Arrays.stream(features)
            .mapToDouble(
                feature ->
                    settings.logarithms()
                        ? Math.max(0, own(features, feature, least).min().orElseThrow() / 2)
                        : 0)
            .toArray();
    Scaler scaler = new Scaler(used, floors, new double[used.length], new double[used.length]);
    double[] variances = new double[used.length];
    int count = 0;
    for (float[] window : windows) {
      double[] values = scaler.bend(window);
      count++;
      for (int i = 0; i < values.length; i++) {
        double step = values[i] - scaler.means[i];
        scaler.means[i] += step / count;
        variances[i] += step * (values[i] - scaler.means[i]) / windows.size();
      }
    }
    for (int i = 0; i < used.length; i++) {
      double variance = own(features, features[i], variances).average().orElseThrow();
      scaler.deviations[i] = variance > 0 ? Math.sqrt(variance) : 1;
    }
    return scaler;
  }

  private static DoubleStream own(int[] features, int feature, double[] values) {
    return IntStream.range(0, features.length)
        .filter(i -> features[i] == feature)
        .mapToDouble(i -> values[i]);
  }

  private double[] bend(float[] window) {
    double[] values = new double[used.length];

    for (int i = 0; i < used.length; i++) {
      values[i] =
          floors[i] > 0 ? StrictMath.log(Math.max(window[used[i]], floors[i])) : window[used[i]];
    }
    return values;
  }

  double[] apply(float[] window) {
    double[] input = bend(window);
    for (int i = 0; i < used.length; i++) {
      input[i] = (input[i] - means[i]) / deviations[i];
    }
    return input;
  }

  /** One that leaves so many values as they are. */
  static Scaler none(int width) {
    double[] ones = new double[width];
    Arrays.fill(ones, 1);
    return new Scaler(
        IntStream.range(0, width).toArray(), new double[width], new double[width], ones);
  }

  /** Adds its steps to a graph, and gives their result. It must use all values. */
  String export(OnnxGraph graph, String values) {
    String logarithms =
        graph.step(
            "Log",
            graph.step(
                "Max",
                values,
                graph.constant(
                    Arrays.stream(floors).map(floor -> floor > 0 ? floor : 1).toArray())));
    String bent =
        graph.step(
            "Where",
            graph.step("Greater", graph.constant(floors), graph.constant(0)),
            logarithms,
            values);
    return graph.step(
        "Div", graph.step("Sub", bent, graph.constant(means)), graph.constant(deviations));
  }

  void write(DataOutput out) throws IOException {
    ModelBytes.write(out, used);

    ModelBytes.write(out, floors);

    ModelBytes.write(out, means);
    ModelBytes.write(out, deviations);
  }

  static Scaler read(DataInput in) throws IOException {
    return new Scaler(
        ModelBytes.integers(in),
        ModelBytes.doubles(in),
        ModelBytes.doubles(in),
        ModelBytes.doubles(in));
  }
}
