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
  public SampleClock {
    Limits.checkRange("clock sample", sample, 0, Limits.NUMBER);
    Limits.checkTime("clock time", time);
    Limits.checkRate(rate);
    time = time.truncatedTo(ChronoUnit.MICROS);
  }

  /** The time of a sample, to the nearest microsecond. */
  public Instant timeOf(long number) {
    return time.plus(Math.round((double) (number - sample) * 1e6 / rate), ChronoUnit.MICROS);
  }
}
