package io.myolake.dashboard.internal.page;

import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.sql.Digests;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Subjects by days, what the last minutes of each band were like, visits and changes. */
public final class StudyPage {
  private static final int MOST_DAYS = 3660;
  private static final int USUAL_DAYS = 90;
  private static final PageQueries SQL = new PageQueries("study");
  private static final Digests.Digest REFUSALS = SQL.digest("refusals", LakeTable.REJECTS);

  /** A study without data for so long is shown as it was when its data ended. */
  private static final Duration DORMANT = Duration.ofDays(14);

  private StudyPage() {}

  /** Takes in files without making the page, and gives how many are left. */
  public static int read(SummaryReader reading) throws IOException, SQLException {
    reading.updateBasics();
    WearSummary.update(reading);
    reading.update(null, REFUSALS, SummaryReader.AMENDMENTS);
    return reading.pending();
  }

  /**
   * The request may have the dates {@code since} and {@code until}. Without the first it has the
   * number of {@code days}, which may be {@code all}.
   */
  public static Map<String, Object> of(SummaryReader reading, PageRequest asked, Instant now)
      throws IOException, SQLException {
    List<String> studies = reading.studies(asked);
    PageRequest ask =
        reading.withStudy(asked, studies).with("everybody", true).with("subject", "all");
    reading.update(null, REFUSALS);
    Map<String, Object> page = parts(reading, ask, now, "outcomes", "rejects");
    page.put("studies", studies);
    return page;
  }

  /** The parts that concern the request's subject. */
  static Map<String, Object> ofSubject(SummaryReader reading, PageRequest ask, Instant now)
      throws IOException, SQLException {
    return parts(reading, ask.with("everybody", false).with("days", "all"), now);
  }

  private static Map<String, Object> parts(
      SummaryReader reading, PageRequest asked, Instant now, String... more)
      throws IOException, SQLException {
    Optional<LocalDate> since = asked.date("since");
    Optional<LocalDate> until = asked.date("until");
    WearSummary.open(reading, asked);
    reading.update(null, SummaryReader.AMENDMENTS);

    PageRequest ask = asked.with("now", now);
    Object latest = reading.rows(ask.bind(SQL.get("latest"))).get(0).get("time");
    Instant end = latest == null ? now : Instant.parse(latest.toString());
    boolean dormant = until.isEmpty() && end.plus(DORMANT).isBefore(now);
    // The rest of today may not make everybody seem idle.
    Instant time =
        until
            .filter(day -> !day.equals(LocalDate.ofInstant(now, ZoneOffset.UTC)))
            .map(day -> day.atTime(23, 59, 59).toInstant(ZoneOffset.UTC))
            .orElse(dormant ? end : now);

    Map<String, @Nullable Object> ends =
        reading.rows(ask.with("time", time).bind(SQL.get("ends"))).get(0);
    LocalDate last = until.orElse(LocalDate.parse(String.valueOf(ends.get("last"))));
    long days =
        days(
            ask,
            since,
            LocalDate.parse(Objects.toString(ends.get("first"), last.toString())),
            last);
    ask =
        ask.with("time", time)
            .with("last", last)
            .with("days", days)
            .with("limited", ask.isLimited())
            .with("first", since.orElse(LocalDate.of(1, 1, 1)))
            .with("until", until.orElse(LocalDate.of(9999, 1, 1)));

    Map<String, Object> page =
        reading.page(ask, SQL, "subjects", "faults", "visits", "excluded", "changes");
    page.putAll(reading.page(ask, SQL, more));
    page.putAll(
        Map.of(
            "study",
            ask.text("study"),
            "time",
            time.toString(),
            "last_day",
            last.toString(),
            "present",
            time.equals(now),
            "dormant",
            dormant,
            "dormant_days",
            DORMANT.toDays(),
            "days",
            days));
    return page;
  }

  private static long days(
      PageRequest ask, Optional<LocalDate> since, LocalDate first, LocalDate last) {
    if (since.isEmpty() && !ask.optional("days").equals(Optional.of("all"))) {
      return (long) ask.number("days", USUAL_DAYS, 1, MOST_DAYS);
    }
    long days = ChronoUnit.DAYS.between(since.orElse(first), last) + 1;
    if (since.isPresent() && (days < 1 || days > MOST_DAYS)) {
      throw RefusedRequestException.invalid(
          "Invalid period from %s to %s: it must have from 1 to %d days"
              .formatted(since.get(), last, MOST_DAYS));
    }
    return Math.max(1, Math.min(MOST_DAYS, days));
  }
}
