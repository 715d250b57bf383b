package io.myolake.dashboard.internal.plot;

import io.myolake.dashboard.internal.page.PageRequest;
import io.myolake.dashboard.internal.page.RefusedRequestException;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** A part of a recording, in seconds from an origin. */
public record PlotSpan(Instant origin, double from, double to) {
  static final double LONGEST = 1e9;

  public static PlotSpan of(PageRequest ask) {
    double from = ask.number("from", 0, -LONGEST, LONGEST);
    try {
      Instant origin = Instant.parse(ask.text("origin"));
      if (Math.abs(origin.getEpochSecond()) > 100 * LONGEST) {
        throw new DateTimeException("too far");
      }
      return new PlotSpan(origin, from, ask.number("to", from, from, LONGEST));
    } catch (DateTimeException e) {
      throw RefusedRequestException.invalid(
          "Invalid origin \"" + ask.text("origin") + "\": must be a time in ISO 8601");
    }
  }

  public Instant start() {
    return at(from);
  }

  public Instant end() {
    return at(to);
  }

  Instant at(double seconds) {
    return origin.plus(Math.round(seconds * 1e6), ChronoUnit.MICROS);
  }

  public double secondsTo(Instant time) {
    Duration since = Duration.between(origin, time);
    return (double) since.getSeconds() + since.getNano() / 1e9;
  }
}
