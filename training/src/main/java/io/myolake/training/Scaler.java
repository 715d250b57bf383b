package io.myolake.training;

import static java.util.Objects.requireNonNull;

import io.myolake.lakehouse.dataset.Inputs;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Turns a window's values into inputs of mean 0 and deviation 1 over the training windows.
 *
 * @param used the places of the values that are taken
 * @param floors for each of those, the least value whose logarithm is taken; 0 if it is taken as it
 *     is
 */
@SuppressWarnings("ArrayRecordComponent") // Scalers are never compared.
record Scaler(int[] used, double[] floors, double[] means, double[] deviations) {
  /** A feature is taken as a logarithm in all its channels or in none. */
  static Scaler fit(
      List<float[]> windows, List<Inputs.Column> columns, int[] used, Settings settings) {
    Map<String, Double> least = new HashMap<>();
    for (int place : used) {
      least.merge(
          columns.get(place).feature(),
          windows.stream().mapToDouble(values -> values[place]).min().orElse(0),
          Math::min);
    }
    double[] floors =
        Arrays.stream(used)
            .mapToDouble(
                place ->
                    settings.logarithms()
                        ? Math.max(0, requireNonNull(least.get(columns.get(place).feature())) / 2)
                        : 0)
            .toArray();
    double[] means = new double[used.length];
    double[] deviations = new double[used.length];
    for (int i = 0; i < used.length; i++) {
      int input = i;
      double[] values =
          windows.stream()
              .mapToDouble(window -> bend(window[used[input]], floors[input]))
              .toArray();
      double mean = Arrays.stream(values).average().orElse(0);
      double deviation =
          Math.sqrt(
              Arrays.stream(values)
                  .map(value -> (value - mean) * (value - mean))
                  .average()
                  .orElse(0));
      means[i] = mean;
      deviations[i] = deviation > 1e-9 * Math.abs(mean) ? deviation : 1;
    }
    return new Scaler(used, floors, means, deviations);
  }

  private static double bend(double value, double floor) {
    return floor > 0 ? StrictMath.log(Math.max(value, floor)) : value;
  }

  double[] apply(float[] values) {
    double[] input = new double[used.length];
    for (int i = 0; i < used.length; i++) {
      input[i] = (bend(values[used[i]], floors[i]) - means[i]) / deviations[i];
    }
    return input;
  }

  void write(DataOutput out) throws IOException {
    for (double[] part :
        List.of(Arrays.stream(used).asDoubleStream().toArray(), floors, means, deviations)) {
      Packing.write(out, part);
    }
  }

  static Scaler read(DataInput in) throws IOException {
    return new Scaler(
        Arrays.stream(Packing.doubles(in)).mapToInt(place -> (int) place).toArray(),
        Packing.doubles(in),
        Packing.doubles(in),
        Packing.doubles(in));
  }
}
