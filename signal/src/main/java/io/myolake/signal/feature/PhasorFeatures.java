package io.myolake.signal.feature;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Features of the distances between channels, each a point at its own angle round a circle. A
 * channel is measured as two radii, for the samples and for their steps. The distances follow from
 * those, and so also from corrected ones.
 */
final class PhasorFeatures {
  static final FeatureFormula RMS =
      of(AmplitudeFeatures::rootMeanSquare, AmplitudeFeatures::rootMeanSquareStep);
  static final FeatureFormula WL = of(ChannelWindow::absoluteSteps, ChannelWindow::absoluteBends);

  private PhasorFeatures() {}

  private static FeatureFormula of(
      ToDoubleFunction<ChannelWindow> samples, ToDoubleFunction<ChannelWindow> steps) {
    return new FeatureFormula(
        List.of(),
        (arguments, shape) -> {
          if (shape.channels() < 2) {
            throw new IllegalArgumentException("it compares channels, and the stream has one");
          }
          return new FeatureKernel(
              3,
              2,
              (window, out) -> {
                out[0] = samples.applyAsDouble(window);
                out[1] = steps.applyAsDouble(window);
              });
        });
  }

  /** Two channels with a radius of 0 have no distance to take the logarithm of. */
  static void markUndefined(float[] radii, BitSet undefined) {
    int[] still =
        IntStream.range(0, radii.length / 2)
            .filter(channel -> radii[2 * channel + 1] == 0 || radii[2 * channel] == 0)
            .toArray();
    if (still.length > 1) {
      Arrays.stream(still).forEach(undefined::set);
    }
  }

  static float[] distances(float[] radii) {
    int channels = radii.length / 2;
    int pairs = channels * (channels - 1) / 2;
    double[] cosines = new double[channels];
    Arrays.setAll(cosines, apart -> Math.cos(2 * Math.PI * apart / channels));
    float[] values = new float[2 * pairs];
    int pair = 0;
    for (int i = 0; i < channels; i++) {
      for (int j = i + 1; j < channels; j++) {
        double samples = logDistance(radii[2 * i], radii[2 * j], cosines[j - i]);
        double steps = logDistance(radii[2 * i + 1], radii[2 * j + 1], cosines[j - i]);
        values[pair] = (float) samples;
        values[pairs + pair] = (float) (samples - steps);
        pair++;
      }
    }
    return values;
  }

  private static double logDistance(double a, double b, double cosine) {
    double square = a * a + b * b - 2 * a * b * cosine;
    return square > 0 ? Math.log(square) / 2 : Double.NaN;
  }
}
