package io.myolake.signal.feature;

import io.myolake.settings.Arguments;
import io.myolake.settings.Parameter;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * How a feature is computed, apart from any stream.
 *
 * @param maker throws IllegalArgumentException with the reason why a stream does not suit it
 */
record FeatureFormula(
    List<Parameter<?>> parameters, BiFunction<Arguments, Shape, FeatureKernel> maker) {
  /** A feature with one value and no parameters. */
  static FeatureFormula of(int leastSamples, ToDoubleFunction<ChannelWindow> value) {
    return new FeatureFormula(
        List.of(), (arguments, shape) -> FeatureKernel.of(leastSamples, value));
  }

  /**
   * The windows that a kernel is made for.
   *
   * @param rate of their samples, in Hz
   */
  record Shape(int size, double rate, int channels, @Nullable String unit) {}
}
