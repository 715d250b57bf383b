package io.myolake.signal.feature;

import io.myolake.settings.Arguments;
import io.myolake.settings.Numbers;
import io.myolake.settings.Parameter;
import io.myolake.settings.Setting;
import java.util.Arrays;
import java.util.List;
import java.util.TreeSet;

/** Features of the power spectrum. */
final class SpectralFeatures {
  private static final int MOST_EDGES = 65;

  private static final Parameter<Integer> ORDER =
      Parameter.whole("order", 0, 8, "The power of the frequency").byDefault(2);

  private static final Parameter<List<Double>> EDGES =
      Parameter.of(
              "bands",
              "a rising list of frequencies",
              "The edges of the bands, in Hz. auto: those of 20, 92, 163, 235, 305, 378 and 450 that are below half the rate",
              SpectralFeatures::edges)
          .byDefaultAuto();

  private static final List<Double> USUAL_EDGES =
      List.of(20.0, 92.0, 163.0, 235.0, 305.0, 378.0, 450.0);

  static final FeatureFormula MOMENT =
      new FeatureFormula(
          List.of(ORDER),
          (arguments, shape) -> {
            double[] weights = new double[Spectrum.padded(shape.size()) / 2];
            Arrays.setAll(
                weights,
                bin ->
                    StrictMath.pow(
                        bin * shape.rate() / (2 * weights.length), arguments.get(ORDER)));
            return FeatureKernel.of(
                2,
                window -> {
                  double[] power = window.power();
                  double sum = 0;
                  for (int bin = 0; bin < power.length; bin++) {
                    sum += weights[bin] * power[bin];
                  }
                  return sum;
                });
          });

  static final FeatureFormula BANDS = new FeatureFormula(List.of(EDGES), SpectralFeatures::bands);

  private SpectralFeatures() {}

  static double meanFrequency(ChannelWindow window) {
    return window.binWidth() * window.spectrum().moment() / window.spectrum().total();
  }

  static double medianFrequency(ChannelWindow window) {
    return window.binWidth() * window.spectrum().median();
  }

  static double meanPower(ChannelWindow window) {
    return 2 * window.spectrum().total() / Spectrum.padded(window.size());
  }

  private static List<Double> edges(Setting setting) {
    List<Double> edges = setting.items().stream().map(item -> item.number(0, 500_000)).toList();
    if (edges.size() < 2
        || edges.size() > MOST_EDGES
        || !edges.equals(List.copyOf(new TreeSet<>(edges)))) {
      throw setting.invalid("must be 2 to " + MOST_EDGES + " rising frequencies");
    }
    return edges;
  }

  private static FeatureKernel bands(Arguments arguments, FeatureFormula.Shape shape) {
    double nyquist = shape.rate() / 2;
    List<Double> edges =
        arguments
            .find(EDGES)
            .orElseGet(() -> USUAL_EDGES.stream().filter(edge -> edge < nyquist).toList());
    if (edges.size() < 2 || edges.get(edges.size() - 1) > nyquist) {
      throw new IllegalArgumentException(
          "its bands must end below half the rate of " + Numbers.plain(shape.rate()) + " Hz");
    }
    double binWidth = shape.rate() / Spectrum.padded(shape.size());
    int[] from = new int[edges.size() - 1];
    int[] to = new int[from.length];
    for (int band = 0; band < from.length; band++) {
      from[band] = (int) Math.floor(edges.get(band) / binWidth) + 1;
      to[band] = (int) Math.ceil(edges.get(band + 1) / binWidth);
      if (to[band] <= from[band]) {
        throw new IllegalArgumentException(
            "a window of %d samples has no frequency in the band from %s Hz"
                .formatted(shape.size(), Numbers.plain(edges.get(band))));
      }
    }
    return new FeatureKernel(
        2,
        from.length,
        (window, out) -> {
          double[] power = window.power();
          for (int band = 0; band < from.length; band++) {
            double sum = 0;
            for (int bin = from[band]; bin < to[band]; bin++) {
              sum += Math.sqrt(power[bin]);
            }
            out[band] = Math.pow(sum / (to[band] - from[band]), 2.0 / 3);
          }
        });
  }
}
