package io.myolake.signal.feature;

import io.myolake.settings.Parameter;
import java.util.List;

/** Features of the size of the samples and of their steps. */
final class Amplitudes {
  private static final Parameter<Integer> SEGMENTS =
      Parameter.whole("segments", 2, 64, "How many equal parts the window is cut into")
          .byDefault(2);

  static final Formula SEGMENT_SLOPES =
      new Formula(
          List.of(SEGMENTS),
          (arguments, shape) -> {
            int segments = arguments.get(SEGMENTS);
            return new Kernel(
                segments,
                segments - 1,
                (window, out) -> segmentSlopes(window.samples(), segments, out));
          });

  private Amplitudes() {}

  static double meanAbsolute(Window window) {
    return window.absolutes() / window.size();
  }

  static double meanSquare(Window window) {
    return window.squares() / window.size();
  }

  static double rootMeanSquare(Window window) {
    return Math.sqrt(meanSquare(window));
  }

  static double meanStep(Window window) {
    return window.absoluteSteps() / (window.size() - 1);
  }

  static double rootMeanSquareStep(Window window) {
    return Math.sqrt(window.squaredSteps() / (window.size() - 1));
  }

  static double stepPower(Window window) {
    return window.squaredSteps() / window.size();
  }

  static double logKernel(Window window) {
    return Math.log(window.absolutes() + Window.EPSILON) / window.size();
  }

  static double logDetector(Window window) {
    double sum = 0;
    for (double value : window.samples()) {
      sum += Math.log(Math.abs(value) + 1);
    }
    return Math.exp(sum / window.size());
  }

  /** The roots of negative samples are imaginary. */
  static double meanRoot(Window window) {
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
