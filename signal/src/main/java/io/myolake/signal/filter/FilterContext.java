package io.myolake.signal.filter;

import io.myolake.settings.Arguments;
import io.myolake.settings.Parameter;
import io.myolake.settings.Setting;
import io.myolake.signal.Signal;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.LongToDoubleFunction;

/**
 * Where a filter works.
 *
 * @param temperature from a sample's number to the temperature then, in °C, or NaN
 */
record FilterContext(Signal signal, Mains mains, LongToDoubleFunction temperature) {
  double rate() {
    return signal.rate();
  }

  int channels() {
    return signal.channels();
  }

  /** The value of a parameter, or else the stream's attribute, which must be in the same range. */
  Optional<Double> stated(Arguments arguments, Parameter<Double> parameter, String attribute) {
    OptionalDouble fact = signal.fact(attribute);
    return arguments
        .find(parameter)
        .or(
            () ->
                fact.isEmpty()
                    ? Optional.empty()
                    : parameter.read(
                        Setting.of(Map.of(attribute, fact.getAsDouble())).get(attribute)));
  }
}
