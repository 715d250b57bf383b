package io.myolake.runtime;

import io.myolake.lakehouse.Found;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.outcome.OutcomeRefresh;
import io.myolake.lakehouse.internal.outcome.RepeatedValues;
import io.myolake.lakehouse.sql.Database;
import io.myolake.lakehouse.sql.Sql;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.runtime.internal.home.OpenLake;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A home's outcomes: the numbers of each subject's days and visits, in the table outcomes. */
public final class StudyOutcomes {
  private final HomeFolder home;
  private final ProgressListener listener;

  /** What an outcome is of. */
  public enum Period {
    DAY,
    VISIT;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  StudyOutcomes(HomeFolder home, ProgressListener listener) {
    this.home = home;
    this.listener = listener;
  }

  /** Brings them up to date, as every command that changes their input does. */
  public void refresh() throws IOException, SQLException {
    refresh(id -> false);
  }

  /** Makes them anew from all recordings' rows. */
  public void rebuild() throws IOException, SQLException {
    refresh(id -> true);
  }

  private void refresh(Predicate<RecordingId> forced) throws IOException, SQLException {
    try (OpenLake tables = OpenLake.changeAndRemind(home, listener)) {
      refresh(tables.lake(), null, forced, listener);
    }
  }

  private static void refresh(
      Lake lake, @Nullable String study, Predicate<RecordingId> forced, ProgressListener listener)
      throws IOException, SQLException {
    if (study != null) {
      Studies.require(lake, study);
    }
    List<Subject> subjects =
        study == null
            ? null
            : lake.subjects(LakeTable.RECORDINGS).stream()
                .filter(subject -> subject.study().equals(study))
                .toList();
    int failed = new OutcomeRefresh(lake, listener::warn).forcing(forced).run(subjects);
    if (failed > 0) {
      throw new IOException(
          "Cannot go on with outdated outcomes: see the "
              + (failed == 1 ? "warning" : "warnings")
              + " above");
    }
  }

  /** The tables, with current outcomes of one study, or for null of all. */
  static OpenLake current(HomeFolder home, @Nullable String study, ProgressListener listener)
      throws IOException, SQLException {
    OpenLake tables = OpenLake.changeAndRemind(home, listener);
    try {
      refresh(tables.lake(), study, id -> false, listener);
      return tables;
    } catch (IOException | SQLException | RuntimeException e) {
      tables.close();
      throw e;
    }
  }

  /** Prepares an export. */
  public OutcomeExportAction export() {
    return new OutcomeExportAction(home, listener);
  }

  /**
   * That of a query with the columns subject, occasion and value.
   *
   * @param study whose rows alone the tables have; null for those of all
   */
  public Reliability reliabilityOfQuery(@Nullable String study, String sql)
      throws IOException, SQLException {
    QueryResult result = new QueryResult();
    new SqlAction(home, listener, sql).inStudy(study).writeTo(result.gathering());
    List<String> columns =
        result.columns().stream().map(name -> name.toLowerCase(Locale.ROOT)).toList();
    try {
      if (!columns.containsAll(List.of("subject", "occasion", "value"))) {
        throw new IllegalArgumentException(
            "the query must give the columns subject, occasion and value, and gives "
                + Found.list(columns));
      }
      RepeatedValues values = new RepeatedValues();
      for (List<@Nullable Object> row : result.rows()) {
        Object subject = row.get(columns.indexOf("subject"));
        Object occasion = row.get(columns.indexOf("occasion"));
        Object value = row.get(columns.indexOf("value"));
        if (subject == null || occasion == null || !(value == null || value instanceof Number)) {
          throw new IllegalArgumentException(
              "a row has the subject "
                  + subject
                  + ", the occasion "
                  + occasion
                  + " and the value "
                  + value
                  + ". It needs two names and a number");
        }
        values.add(
            subject.toString(),
            occasion.toString(),
            value instanceof Number number ? number.doubleValue() : Double.NaN);
      }
      return Reliability.of("", values.result());
    } catch (IllegalArgumentException e) {
      throw new IOException("Cannot work out the reliability: " + e.getMessage(), e);
    }
  }

  /**
   * That of an outcome, for each of its sides, muscles and details that has enough values.
   *
   * @param occasions names of visits, or numbers that count each subject's days with that outcome
   *     from 1. Empty for all visits, or the first two days
   * @param condition SQL over the columns of outcomes, such as {@code valid}
   */
  public List<Reliability> reliability(
      @Nullable String study,
      String outcome,
      Period between,
      List<String> occasions,
      String condition)
      throws IOException, SQLException {
    Map<String, RepeatedValues> series = new TreeMap<>();
    try (OpenLake tables = current(home, study, listener);
        Database database =
            Database.open(
                tables.lake(),
                "outcomes study_subjects " + condition,
                tables.lake().subjects(LakeTable.RECORDINGS).stream()
                    .filter(subject -> study == null || subject.study().equals(study))
                    .toList())) {
      Found.require(
          "outcome",
          List.of(outcome),
          database.texts("select distinct outcome from outcomes order by 1"),
          "the table outcomes");
      if (database.count(
              "select count(distinct study) from outcomes where outcome = " + Sql.literal(outcome))
          > 1) {
        throw new IOException("Missing --study: several have that outcome");
      }
      database.execute(
          """
          create temp table chosen as select concat_ws(' ', outcome, side, muscle, detail) as series, subject, value,
            coalesce(visit, row_number() over (partition by subject, side, muscle, detail order by day)::text) as occasion
          from outcomes where outcome = %s and period = '%s' and (
          %s
          )"""
              .formatted(Sql.literal(outcome), between, condition));
      List<String> present =
          database.texts("select distinct occasion from chosen order by length(occasion), 1");
      Found.require("occasion", occasions, present, "the outcome");
      List<String> wanted =
          !occasions.isEmpty() ? occasions : between == Period.DAY ? List.of("1", "2") : present;
      database.read(
          "from chosen where list_contains(" + Sql.list(wanted) + ", occasion)",
          row ->
              series
                  .computeIfAbsent(row.getString("series"), key -> new RepeatedValues())
                  .add(
                      row.getString("subject"), row.getString("occasion"), row.getDouble("value")));
    }
    List<Reliability> found = new ArrayList<>();
    List<String> faults = new ArrayList<>();
    series.forEach(
        (name, values) -> {
          try {
            found.add(Reliability.of(name, values.result()));
          } catch (IllegalArgumentException e) {
            faults.add("Cannot work out the reliability of " + name + ": " + e.getMessage());
          }
        });
    if (found.isEmpty()) {
      throw new IOException(
          faults.isEmpty()
              ? "Cannot work out the reliability of " + outcome + ": no " + between + " matches"
              : faults.get(0));
    }
    faults.forEach(listener::warn);
    return found;
  }
}
