package io.myolake.signal.feature;

import io.myolake.settings.Parameter;
import io.myolake.signal.Doubles;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Features of the bands of a decomposition by the symlet with eight vanishing moments. */
final class WaveletFeatures {
  private static final double[] LOW_PASS = {
    -0.0033824159510061256, -0.0005421323317911481, 0.03169508781149298, 0.007607487324917605,
    -0.1432942383508097, -0.061273359067658524, 0.4813596512583722, 0.7771857517005235,
    0.3644418948353314, -0.05194583810770904, -0.027219029917056003, 0.049137179673607506,
    0.003808752013890615, -0.01495225833704823, -0.0003029205147213668, 0.0018899503327594609
  };
  private static final int TAPS = LOW_PASS.length;
  private static final double FLOOR = 1e-10;

  private static final Parameter<Integer> LEVELS =
      Parameter.whole(
              "levels",
              1,
              20,
              "One less than the number of bands. auto: log2(rate / 2) - 1, rounded down")
          .byDefaultAuto();

  private record Decomposition(int levels) {}

  private WaveletFeatures() {}

  /** A feature of each band's squared coefficients. */
  static FeatureFormula byBand(ToDoubleFunction<double[]> value) {
    return new FeatureFormula(
        List.of(LEVELS),
        (arguments, shape) -> {
          Decomposition key =
              new Decomposition(
                  arguments
                      .find(LEVELS)
                      .orElse(Math.max(1, Math.getExponent(shape.rate() / 2) - 1)));
          return new FeatureKernel(
              TAPS,
              key.levels + 1,
              (window, out) -> {
                double[][] bands = window.shared(key, own -> squares(own.samples(), key.levels));
                for (int band = 0; band < bands.length; band++) {
                  out[band] = value.applyAsDouble(bands[band]);
                }
              });
        });
  }

  static double energy(double[] s) {
    return Math.log(Doubles.mean(s, 0, s.length) * s.length + FLOOR);
  }

  static double variance(double[] s) {
    return Math.log(Doubles.variance(s, 0, s.length, Doubles.mean(s, 0, s.length)) + FLOOR);
  }

  static double length(double[] s) {
    double sum = 0;
    for (int i = 1; i < s.length; i++) {
      sum += Math.abs(s[i] - s[i - 1]);
    }
    return Math.log(sum + FLOOR);
  }

  static double entropy(double[] s) {
    double total = Doubles.mean(s, 0, s.length) * s.length;
    double sum = total > 0 ? 0 : Double.NaN;
    for (double square : s) {
      sum -= square > 0 ? square / total * Math.log(square / total) : 0;
    }
    return sum;
  }

  private static double[][] squares(double[] x, int levels) {
    double[][] bands = new double[levels + 1][];
    double[] approximation = x;
    for (int level = levels; level > 0; level--) {
      double[] padded = mirrored(approximation);
      approximation = new double[(approximation.length + TAPS - 1) / 2];
      bands[level] = new double[approximation.length];
      for (int i = 0; i < approximation.length; i++) {
        double low = 0;
        double high = 0;
        for (int tap = 0; tap < TAPS; tap++) {
          double value = padded[2 * i + TAPS - tap];
          low += LOW_PASS[tap] * value;
          // The high-pass is the low-pass reversed, with every other sign changed.
          high += (tap % 2 == 0 ? -value : value) * LOW_PASS[TAPS - 1 - tap];
        }
        approximation[i] = low;
        bands[level][i] = high * high;
      }
    }
    bands[0] = Arrays.stream(approximation).map(value -> value * value).toArray();
    return bands;
  }

  /** The samples with a filter's reach of their mirror images at each end. */
  private static double[] mirrored(double[] x) {
    double[] padded = new double[x.length + 2 * (TAPS - 1)];
    for (int i = 0; i < padded.length; i++) {
      int at = Math.floorMod(i - (TAPS - 1), 2 * x.length);
      padded[i] = x[at < x.length ? at : 2 * x.length - 1 - at];
    }
    return padded;
  }
}
