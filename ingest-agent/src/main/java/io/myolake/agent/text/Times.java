package io.myolake.agent.text;

import io.myolake.schemas.Recording;
import io.myolake.schemas.internal.RecordingFacts;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Dates and times in ISO 8601, with the space and the slashes that spreadsheets put in. */
public final class Times {
  private static final Pattern DATE_TIME =
      Pattern.compile(
          "(\\d{4})[-/](\\d\\d?)[-/](\\d\\d?)(?:[T ](\\d\\d?):(\\d\\d)(?::(\\d\\d)(?:[.,](\\d{1,9}))?)?)?"
              + " ?(Z|UTC|[+-]\\d\\d(?::?\\d\\d)?)?",
          Pattern.CASE_INSENSITIVE);
  private static final Pattern BASIC =
      Pattern.compile(
          "(\\d{4})(\\d\\d)(\\d\\d)T(\\d\\d)(\\d\\d)(\\d\\d)?(?:[.,](\\d{1,9}))?(Z|[+-]\\d\\d(?:\\d\\d)?)?");
  private static final Pattern CLOCK =
      Pattern.compile("(?:(\\d{1,4}):)?(\\d\\d?):(\\d\\d(?:[.,]\\d{1,9})?)");

  /** A time as written, which is taken as UTC where it has no zone. */
  public record Stamp(Instant instant, boolean hasZone) {
    /** The recording with this as its start. Without a zone, it is read in the recording's. */
    public Recording startOf(Recording recording) {
      return hasZone
          ? recording.withStart(instant)
          : RecordingFacts.withLocalStart(recording, instant);
    }
  }

  private Times() {}

  /** Reads a date, with or without a time of day. Day-first and month-first dates are not read. */
  public static Optional<Stamp> parse(String text) {
    Matcher parts = DATE_TIME.matcher(text);
    if (!parts.matches() && !parts.usePattern(BASIC).reset().matches()) {
      return Optional.empty();
    }
    String fraction = parts.group(7) == null ? "" : parts.group(7);
    String zone = parts.group(8);
    try {
      LocalDateTime local =
          LocalDateTime.of(
              part(parts, 1),
              part(parts, 2),
              part(parts, 3),
              part(parts, 4),
              part(parts, 5),
              part(parts, 6),
              Integer.parseInt((fraction + "000000000").substring(0, 9)));
      ZoneOffset offset =
          zone == null || Character.isLetter(zone.charAt(0)) ? ZoneOffset.UTC : ZoneOffset.of(zone);
      return Optional.of(new Stamp(local.toInstant(offset), zone != null));
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }

  /** Seconds since 1970 of a date, or since midnight of a time of day; NaN of anything else. */
  static double seconds(String text) {
    Matcher clock = CLOCK.matcher(text);
    if (clock.matches()) {
      return 3600 * part(clock, 1)
          + 60 * part(clock, 2)
          + Double.parseDouble(clock.group(3).replace(',', '.'));
    }
    return parse(text)
        .map(Stamp::instant)
        .map(time -> (double) time.getEpochSecond() + time.getNano() / 1e9)
        .orElse(Double.NaN);
  }

  private static int part(Matcher parts, int group) {
    return parts.group(group) == null ? 0 : Integer.parseInt(parts.group(group));
  }
}
