package io.myolake.signal.feature;

import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;

/**
 * Computes a feature for one channel of one stream.
 *
 * @param width how many values it gives
 * @param values fills the start of an array with them; NaN or infinity where one is undefined
 */
record FeatureKernel(int leastSamples, int width, BiConsumer<ChannelWindow, double[]> values) {
  static FeatureKernel of(int leastSamples, ToDoubleFunction<ChannelWindow> value) {
    return new FeatureKernel(
        leastSamples, 1, (window, out) -> out[0] = value.applyAsDouble(window));
  }
}
