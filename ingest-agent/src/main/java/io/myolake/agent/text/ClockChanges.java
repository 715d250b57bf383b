package io.myolake.agent.text;

import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/**
 * Takes the changes of clocks out of a column of local times, which are seconds since 1970 as if
 * they were UTC.
 */
final class ClockChanges {
  /** In seconds. No change of clocks is smaller. */
  private static final double LEAST = 900;

  private static final double HOUR = 3600;

  private final @Nullable ZoneId zone;
  private boolean local;
  private double before = Double.NaN;
  private double shift;

  /** That of the latest time, once it has been in doubt. */
  private @Nullable ZoneOffset offset;

  private boolean suspected;

  ClockChanges(@Nullable ZoneId zone) {
    this.zone = zone;
  }

  /** Until this is called, times are left as they are. */
  void follow() {
    local = true;
  }

  /** Takes the next time, and gives it as the first one's clock would show it. */
  double take(double time) {
    if (local && Math.abs(time - before) > LEAST) {
      suspected |= zone == null && Math.abs(Math.abs(time - before) - HOUR) < 5;
      int change = change(time);
      if (change != 0 && zone != null) {
        offset = ZoneOffset.ofTotalSeconds(current(zone).getTotalSeconds() + change);
      }
      shift += change;
    }
    before = time;
    return time - shift;
  }

  /** The seconds from the latest time to another. */
  double until(double time) {
    return time - before - (local && Math.abs(time - before) > LEAST ? change(time) : 0);
  }

  private ZoneOffset current(ZoneId own) {
    LocalDateTime then = date(before);
    return offset != null && own.getRules().isValidOffset(then, offset)
        ? offset
        : own.getRules().getOffset(then);
  }

  /** Of an hour that comes twice, it takes the first that does not lie in the past. */
  private int change(double time) {
    if (zone == null) {
      return 0;
    }
    int was = current(zone).getTotalSeconds();
    return zone.getRules().getValidOffsets(date(time)).stream()
        .mapToInt(each -> each.getTotalSeconds() - was)
        .filter(change -> time - change > before - LEAST)
        .max()
        .orElse(0);
  }

  private static LocalDateTime date(double time) {
    return LocalDateTime.ofEpochSecond((long) Math.max(0, Math.min(1e11, time)), 0, ZoneOffset.UTC);
  }

  /** Whether a time without a known zone has jumped by just an hour. */
  boolean isSuspected() {
    return suspected;
  }
}
