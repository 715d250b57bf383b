package io.myolake.signal.feature;

import io.myolake.settings.Parameter;
import java.util.List;
import java.util.function.BiConsumer;

/** Features of an autoregressive model, fitted by Burg's method. */
final class Autoregression {
  private static final Parameter<Integer> ORDER =
      Parameter.whole("order", 1, 32, "How many coefficients the model has").byDefault(4);

  static final FeatureFormula COEFFICIENTS =
      of((a, out) -> System.arraycopy(a, 1, out, 0, a.length - 1));
  static final FeatureFormula CEPSTRUM = of(Autoregression::cepstrum);

  private record Model(int order) {}

  private Autoregression() {}

  private static FeatureFormula of(BiConsumer<double[], double[]> fromPolynomial) {
    return new FeatureFormula(
        List.of(ORDER),
        (arguments, shape) -> {
          Model model = new Model(arguments.get(ORDER));
          return new FeatureKernel(
              2 * model.order + 1,
              model.order,
              (window, out) ->
                  fromPolynomial.accept(
                      window
                          .shared(model, own -> new double[][] {burg(own.samples(), model.order)})[
                          0],
                      out));
        });
  }

  /** The polynomial, with its leading 1. */
  private static double[] burg(double[] x, int order) {
    double[] forward = x.clone();
    double[] backward = x.clone();
    double[] a = new double[order + 1];
    a[0] = 1;
    for (int stage = 1; stage <= order; stage++) {
      double cross = 0;
      double energy = 0;
      for (int i = stage; i < x.length; i++) {
        cross += forward[i] * backward[i - 1];
        energy += forward[i] * forward[i] + backward[i - 1] * backward[i - 1];
      }
      double reflection = -2 * cross / energy;
      for (int i = x.length - 1; i >= stage; i--) {
        backward[i] = backward[i - 1] + reflection * forward[i];
        forward[i] += reflection * backward[i - 1];
      }
      double[] before = a.clone();
      for (int k = 1; k <= stage; k++) {
        a[k] += reflection * before[stage - k];
      }
    }
    return a;
  }

  private static void cepstrum(double[] a, double[] out) {
    for (int p = 1; p < a.length; p++) {
      double value = -a[p];
      for (int l = 1; l < p; l++) {
        value -= (1 - (double) l / p) * a[l] * out[p - l - 1];
      }
      out[p - 1] = value;
    }
  }
}
