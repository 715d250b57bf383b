package io.myolake.signal.filter;

import io.myolake.settings.Arguments;
import io.myolake.settings.Parameter;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;

/** The filters that a recipe may name. A new one is a class and a line here. */
public enum FilterKind {
  NOTCH(
      "Second-order notches at the mains frequency and its multiples, as SciPy's iirnotch",
      CascadeDesigns::notch,
      CascadeDesigns.Q,
      CascadeDesigns.HARMONICS),
  BAND_PASS(
      "Butterworth band-pass",
      CascadeDesigns::bandPass,
      CascadeDesigns.LOW,
      CascadeDesigns.HIGH,
      CascadeDesigns.ORDER),
  HIGH_PASS(
      "Butterworth high-pass",
      CascadeDesigns::highPass,
      CascadeDesigns.HIGH_PASS_CUTOFF,
      CascadeDesigns.ORDER),
  LOW_PASS(
      "Butterworth low-pass",
      CascadeDesigns::lowPass,
      CascadeDesigns.LOW_PASS_CUTOFF,
      CascadeDesigns.ORDER),
  REMOVE_OFFSET("Subtracts a moving average", MovingAverage::subtracted, MovingAverage.LENGTH),
  RECTIFY("Takes the absolute value", (arguments, site) -> FilterKind::rectify),
  SMOOTH("Exponential smoothing", CascadeDesigns::smooth, CascadeDesigns.TIME_CONSTANT),
  MOVING_AVERAGE(
      "Smoothing by the mean of the latest samples", MovingAverage::kept, MovingAverage.LENGTH),
  DECIMATE(
      "Keeps the last of every few samples, so that windows have fewer. It must come last",
      Decimation::start,
      Decimation.RATE,
      Decimation.ANTI_ALIAS),
  COMMON_AVERAGE(
      "Subtracts the mean of the channels that have a value", SpatialFilters::commonAverage),
  NEIGHBOUR_DIFFERENCE(
      "Subtracts the next channel: within a module, else round the ring or along the row. The last of a module or row subtracts the one before",
      SpatialFilters::neighbourDifference),
  RIGID_MOTION(
      "Subtracts what a motion of the whole arm gives on a ring of 8 or more radial accelerometers; does nothing to other streams",
      SpatialFilters::rigidMotion),
  TEMPERATURE(
      "Divides by 1 + coefficient * (temperature - reference); does nothing without a temperature stream",
      TemperatureCompensation::start,
      TemperatureCompensation.COEFFICIENT,
      TemperatureCompensation.REFERENCE),
  CREEP(
      "Undoes the creep of a force sensor's foam under each change of load",
      CreepFilter::start,
      CreepFilter.PER_DECADE),
  BASELINE("Subtracts a resting level that moves only at rest", Baseline::start, Baseline.HOLD),
  HEARTBEAT(
      "Removes the heartbeat from EMG of the trunk, by a Butterworth high-pass of order 6. The EMG below its cutoff goes too",
      CascadeDesigns::heartbeat,
      CascadeDesigns.HEARTBEAT_CUTOFF);

  private final String description;

  @SuppressWarnings("ImmutableEnumChecker") // A maker has no state.
  private final BiFunction<Arguments, FilterContext, Filter> maker;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<Parameter<?>> parameters;

  FilterKind(
      String description,
      BiFunction<Arguments, FilterContext, Filter> maker,
      Parameter<?>... parameters) {
    this.description = description;
    this.maker = maker;
    this.parameters = List.of(parameters);
  }

  /** What it does. */
  public String description() {
    return description;
  }

  /** What a recipe may set. */
  public List<Parameter<?>> parameters() {
    return parameters;
  }

  Filter start(Arguments arguments, FilterContext site) {
    return maker.apply(arguments, site);
  }

  private static void rectify(double[][] values, long firstSample) {
    for (double[] x : values) {
      for (int i = 0; i < x.length; i++) {
        x[i] = Math.abs(x[i]);
      }
    }
  }

  /** The name in recipes. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
