package io.myolake.dashboard.internal.page;

import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.sql.Digests;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Subjects by days, and what the last minutes of each one's band were like. */
public final class StudyPage {
  public static final int MOST_DAYS = 3660;

  private static final int USUAL_DAYS = 90;
  private static final PageQueries SQL = new PageQueries("study");

  private static final Digests.Digest[] OWN = {
    SummaryReader.STREAMS, SQL.digest("refusals", LakeTable.REJECTS), SummaryReader.WEAR
  };

  /** A study without data for so long is shown as it was when its data ended. */
  private static final Duration DORMANT = Duration.ofDays(14);

  private StudyPage() {}

  /** Takes in files without making the page, and gives how many are left. */
  public static int read(SummaryReader reading) throws IOException, SQLException {
    reading.update(null, SummaryReader.RECORDINGS);
    reading.update(null, OWN);
    return reading.pending();
  }

  public static Map<String, Object> of(SummaryReader reading, PageRequest asked, Instant now)
      throws IOException, SQLException {
    List<String> studies = reading.studies();
    PageRequest ask = reading.withStudy(asked, studies);
    reading.update(null, OWN);
    Object latest = reading.rows(ask.bind(SQL.get("latest"))).get(0).get("time");
    Instant end = latest == null ? now : Instant.parse(latest.toString());
    boolean dormant = ask.optional("until").isEmpty() && end.plus(DORMANT).isBefore(now);
    // Neither the rest of today nor a band whose clock is ahead may make the others seem idle.
    Instant time =
        ask.optional("until")
            .map(StudyPage::endOf)
            .filter(
                last -> !last.equals(endOf(LocalDate.ofInstant(now, ZoneOffset.UTC).toString())))
            .orElse(dormant ? end : now);
    int days = (int) ask.number("days", USUAL_DAYS, 1, MOST_DAYS);
    String last =
        ask.optional("until").isPresent() && !time.equals(now)
            ? LocalDate.ofInstant(time, ZoneOffset.UTC).toString()
            : String.valueOf(
                reading.rows(ask.with("time", time).bind(SQL.get("last_day"))).get(0).get("day"));
    List<Map<String, @Nullable Object>> outcomes = OutcomePage.ofGroups(reading, ask);
    Map<String, Object> page =
        reading.page(
            ask.with("time", time).with("last", last).with("days", days),
            SQL,
            "subjects",
            "faults",
            "rejects");
    page.putAll(
        Map.of(
            "outcomes",
            outcomes,
            "studies",
            studies,
            "study",
            ask.text("study"),
            "time",
            time.toString(),
            "last_day",
            last,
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

  private static Instant endOf(String day) {
    try {
      if (day.matches("\\d{4}-.*")) {
        return LocalDate.parse(day).atTime(23, 59, 59).toInstant(ZoneOffset.UTC);
      }
    } catch (DateTimeParseException e) {
      // Refused below.
    }
    throw RefusedRequestException.invalid(
        "Invalid until \"" + day + "\" in the address: must be a date such as 2026-03-31");
  }
}
