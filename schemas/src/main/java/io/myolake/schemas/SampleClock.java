package io.myolake.schemas;

import java.time.Instant;
import java.time.temporal.ChronoUnit;

/**
 * The line that gives each sample its time.
 *
 * @param sample a sample whose time is known
 * @param time the time of that sample
 * @param rate the true sampling rate, in Hz
 */
public record SampleClock(long sample, Instant time, double rate) {
  /** In microseconds. A wild counter must not give a time that no table can hold. */
  private static final double REACH = 6.3e17;

  public SampleClock {
    Limits.checkRange("clock sample", sample, 0, Limits.NUMBER);
    Limits.checkTime("clock time", time);
    Limits.checkRate(rate);
    time = time.truncatedTo(ChronoUnit.MICROS);
  }

  /**
   * The time of a sample, to the nearest microsecond, and at most 20,000 years from {@link #time}.
   */
  public Instant timeOf(long number) {
    double micros = (double) (number - sample) * 1e6 / rate;
    return time.plus(Math.round(Math.max(-REACH, Math.min(REACH, micros))), ChronoUnit.MICROS);
  }
}
