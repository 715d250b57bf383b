package io.myolake.jobs;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A row of the corrections table for a ring that is not mirrored, applied as the docs say. */
record StoredTransform(double degrees, Map<?, ?> map) {
  private static final List<String> FEATURES =
      List.of("mav", "rms", "wl", "zc", "ssc", "mnf", "mdf");

  /** The fields of a struct of all features. */
  static String columns(String suffix) {
    return FEATURES.stream()
        .map(feature -> feature + ": " + feature + suffix)
        .collect(Collectors.joining(", "));
  }

  static double[] numbers(Object list) {
    return list == null
        ? new double[0]
        : ((List<?>) list).stream().mapToDouble(value -> ((Number) value).doubleValue()).toArray();
  }

  private double[] part(String name, String feature) {
    return numbers(((Map<?, ?>) map.get(name)).get(feature));
  }

  /** Gives logarithms for the features that are transformed as such. */
  Map<String, double[]> apply(Map<?, ?> plain) {
    Map<String, double[]> values = new HashMap<>();
    int channels = numbers(plain.get("mav")).length;
    double[] scores = new double[part("weights", "mav").length / channels];
    for (String feature : FEATURES) {
      double[] x = numbers(plain.get(feature));
      if (((List<?>) map.get("logarithms")).contains(feature)) {
        Arrays.setAll(x, c -> Math.log(x[c]));
      }
      double[] turned =
          IntStream.range(0, channels)
              .mapToDouble(c -> catmullRom(x, c + degrees * channels / 360))
              .toArray();
      double[] smoothing = part("smoothing", feature);
      double[] u = smoothing.length == 0 ? turned : times(smoothing, turned);
      double[] own = times(part("weights", feature), u);
      IntStream.range(0, own.length).forEach(r -> scores[r] += own[r]);
      values.put(feature, u);
    }
    values.forEach(
        (feature, u) -> {
          double[] offsets = part("offsets", feature);
          double[] loadings = part("loadings", feature);
          Arrays.setAll(
              u,
              c ->
                  u[c]
                      + offsets[c]
                      + IntStream.range(0, scores.length)
                          .mapToDouble(r -> scores[r] * loadings[r * channels + c])
                          .sum());
        });
    return values;
  }

  private static double[] times(double[] matrix, double[] x) {
    return IntStream.range(0, matrix.length / x.length)
        .mapToDouble(
            r ->
                IntStream.range(0, x.length)
                    .mapToDouble(c -> matrix[r * x.length + c] * x[c])
                    .sum())
        .toArray();
  }

  private static double catmullRom(double[] ring, double at) {
    int whole = (int) Math.floor(at);
    double t = at - whole;
    double[] p =
        IntStream.range(-1, 3)
            .mapToDouble(i -> ring[Math.floorMod(whole + i, ring.length)])
            .toArray();
    return p[1]
        + t
            / 2
            * (p[2]
                - p[0]
                + t
                    * (2 * p[0]
                        - 5 * p[1]
                        + 4 * p[2]
                        - p[3]
                        + t * (3 * (p[1] - p[2]) + p[3] - p[0])));
  }
}
