package io.myolake.signal.quality;

/** Measures the raw samples of a window. All gauges agree bit for bit. */
interface Gauge {
  /** Channel by channel, with no Vector API. */
  Gauge SCALAR = new ScalarGauge();

  /**
   * One channel's measures.
   *
   * @param power the variance
   * @param slowPower that of the means of its parts
   * @param firstHum the power at the first mains frequency
   * @param lowest no sample is below it
   * @param highest no sample is above it
   * @param finest no two neighbours that differ are closer than this
   */
  record Reading(
      double power,
      double slowPower,
      double firstHum,
      double lastHum,
      double lowest,
      double highest,
      double finest) {}

  /** With no parts, the slow power is NaN. */
  Reading[] read(double[][] raw, HumMeter hum, int parts);
}
