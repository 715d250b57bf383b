package io.myolake.signal.feature;

import io.myolake.settings.Parameter;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Features that count events among the samples. */
final class CountFeatures {
  private static final Parameter<Double> PRODUCT =
      Parameter.number("threshold", 0, 1e12, "In the square of the stream's unit").byDefault(0.0);

  private static final Parameter<Double> STEP =
      Parameter.number(
              "threshold",
              0,
              1e12,
              "In the stream's unit. auto: 2 µV if that is a voltage, else 0.002")
          .byDefaultAuto();

  private static final double USUAL_STEP = 0.002;

  static final FeatureFormula SLOPE_SIGN_CHANGES =
      new FeatureFormula(
          List.of(PRODUCT),
          (arguments, shape) -> {
            double threshold = arguments.get(PRODUCT);
            return FeatureKernel.of(3, window -> window.slopeSignChanges(threshold));
          });

  static final FeatureFormula WILLISON =
      new FeatureFormula(
          List.of(STEP),
          (arguments, shape) -> {
            double threshold = arguments.find(STEP).orElse(USUAL_STEP * perMillivolt(shape.unit()));
            return FeatureKernel.of(2, window -> largeSteps(window.samples(), threshold));
          });

  private CountFeatures() {}

  /** How many of a unit make a millivolt; 1 for one that is no voltage. */
  private static double perMillivolt(@Nullable String unit) {
    return switch (String.valueOf(unit).toLowerCase(Locale.ROOT)) {
      case "v", "volt", "volts" -> 1e-3;
      case "uv", "µv", "μv", "microvolt", "microvolts" -> 1e3;
      case "nv" -> 1e6;
      default -> 1;
    };
  }

  static double zeroCrossings(double[] x) {
    int count = 0;
    for (int i = 1; i < x.length; i++) {
      count += negative(x[i] * x[i - 1]);
    }
    return count;
  }

  static double slopeSignChanges(double[] x, double threshold) {
    int count = x.length - 2;
    for (int i = 1; i < x.length - 1; i++) {
      count -= negative((x[i] - x[i - 1]) * (x[i] - x[i + 1]) - threshold);
    }
    return count;
  }

  private static double largeSteps(double[] x, double threshold) {
    int count = 0;
    for (int i = 1; i < x.length; i++) {
      count += negative(threshold - Math.abs(x[i] - x[i - 1]));
    }
    return count;
  }

  /** 1 below zero, else 0, without a branch that noise would defeat. Adding 0 turns -0.0 into 0. */
  private static int negative(double value) {
    return (int) (Double.doubleToRawLongBits(value + 0.0) >>> 63);
  }
}
