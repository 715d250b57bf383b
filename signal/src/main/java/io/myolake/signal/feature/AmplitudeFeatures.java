package io.myolake.signal.feature;

import io.myolake.settings.Parameter;
import java.util.List;

/** Features of the size of the samples and of their steps. */
final class AmplitudeFeatures {
  private static final Parameter<Integer> SEGMENTS =
      Parameter.whole("segments", 2, 64, "How many equal parts the window is cut into")
          .byDefault(2);

  static final FeatureFormula SEGMENT_SLOPES =
      new FeatureFormula(
          List.of(SEGMENTS),
          (arguments, shape) -> {
            int segments = arguments.get(SEGMENTS);
            return new FeatureKernel(
                segments,
                segments - 1,
                (window, out) -> segmentSlopes(window.samples(), segments, out));
          });

  static final FeatureFormula SAMPLES =
      new FeatureFormula(
          List.of(),
          (arguments, shape) ->
              new FeatureKernel(
                  1,
                  shape.size(),
                  (window, out) -> System.arraycopy(window.samples(), 0, out, 0, shape.size())));

  private AmplitudeFeatures() {}

  static double meanAbsolute(ChannelWindow window) {
    return window.absolutes() / window.size();
  }

  static double meanSquare(ChannelWindow window) {
    return window.squares() / window.size();
  }

  static double rootMeanSquare(ChannelWindow window) {
    return Math.sqrt(meanSquare(window));
  }

  static double meanStep(ChannelWindow window) {
    return window.absoluteSteps() / (window.size() - 1);
  }

  static double rootMeanSquareStep(ChannelWindow window) {
    return Math.sqrt(window.squaredSteps() / (window.size() - 1));
  }

  static double stepPower(ChannelWindow window) {
    return window.squaredSteps() / window.size();
  }

  static double logKernel(ChannelWindow window) {
    return Math.log(window.absolutes() + ChannelWindow.EPSILON) / window.size();
  }

  static double logDetector(ChannelWindow window) {
    double sum = 0;
    for (double value : window.samples()) {
      sum += Math.log(Math.abs(value) + 1);
    }
    return Math.exp(sum / window.size());
  }

  /** The roots of negative samples are imaginary. */
  static double meanRoot(ChannelWindow window) {
    double real = 0;
    double imaginary = 0;
    for (double value : window.samples()) {
      real += Math.sqrt(Math.max(0, value));
      imaginary += Math.sqrt(Math.max(0, -value));
    }
    return Math.hypot(real, imaginary) / window.size();
  }

  private static void segmentSlopes(double[] x, int segments, double[] out) {
    double before = 0;
    for (int segment = 0; segment < segments; segment++) {
      int from = segment * x.length / segments;
      int to = (segment + 1) * x.length / segments;
      double sum = 0;
      for (int i = from; i < to; i++) {
        sum += Math.abs(x[i]);
      }
      if (segment > 0) {
        out[segment - 1] = sum / (to - from) - before;
      }
      before = sum / (to - from);
    }
  }
}
