package io.myolake.lakehouse.internal.outcome;

import static java.util.Objects.requireNonNull;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.upkeep.Expiry;
import io.myolake.lakehouse.sql.Database;
import io.myolake.schemas.Micros;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Brings outcomes up to date. Each recording is summed up by days, into outcome_parts, with a
 * digest of all that those sums rest on. Only recordings whose digest has changed are read again,
 * and of an open one only the latest day. Outcomes are then made from the sums.
 *
 * <p>The digests are stored last, so whatever is interrupted is done again. The caller has the turn
 * to change the tables.
 */
public final class OutcomeRefresh {
  private static final int BATCH_SUBJECTS = 250;
  private static final int BATCH_RECORDINGS = 2000;

  /** Rows come so long after their start at most. */
  private static final Duration MARGIN = Duration.ofHours(1);

  private static final Instant NEVER = Instant.parse("9999-01-01T00:00:00Z");
  private static final String SMALL_TABLES =
      "recordings streams annotations study_sessions promotions outcome_parts ";
  static final List<String> KEYS = List.of("study", "subject", "period", "day", "visit", "outcome");

  private final Lake lake;
  private final Consumer<String> warnings;
  private Predicate<RecordingId> forced = id -> false;

  /**
   * What a subject needs: rows for the tables subjects and due of parts.sql, and the span of its
   * recordings among those.
   */
  private static final class Work {
    final String plan;
    boolean replanned;
    final List<String> recordings = new ArrayList<>();
    Instant since = NEVER;
    Instant until = Instant.EPOCH;

    Work(String plan, boolean replanned) {
      this.plan = plan;
      this.replanned = replanned;
    }
  }

  public OutcomeRefresh(Lake lake, Consumer<String> warnings) {
    this.lake = lake;
    this.warnings = warnings;
  }

  /** Reads these recordings again, whatever their digests say. */
  public OutcomeRefresh forcing(Predicate<RecordingId> recordings) {
    forced = recordings;
    return this;
  }

  /**
   * Gives the number of subjects who have failed. Each has had a warning, and stops no other.
   *
   * @param subjects null for all
   */
  public int run(@Nullable Collection<Subject> subjects) throws IOException, SQLException {
    Map<Subject, Work> batch = new LinkedHashMap<>();
    int failed = 0;
    for (Map.Entry<Subject, Work> each : due(subjects).entrySet()) {
      batch.put(each.getKey(), each.getValue());
      if (batch.size() == BATCH_SUBJECTS
          || batch.values().stream().mapToInt(work -> work.recordings.size()).sum()
              >= BATCH_RECORDINGS) {
        failed += attempt(batch);
        batch.clear();
      }
    }
    return failed + (batch.isEmpty() ? 0 : attempt(batch));
  }

  private Map<Subject, Work> due(@Nullable Collection<Subject> subjects)
      throws IOException, SQLException {
    Set<RecordingId> expired = Expiry.expired(lake);
    String tables = SMALL_TABLES + "totals losses expirations";
    Map<Subject, Work> due = new LinkedHashMap<>();
    try (Database database =
        subjects == null ? Database.open(lake, tables) : Database.open(lake, tables, subjects)) {
      database.execute(OutcomeSql.script("digests"));
      database.read(
          "from plans order by all",
          row ->
              due.put(
                  new Subject(row.getString("study"), row.getString("subject")),
                  new Work(row.getString("digest"), row.getBoolean("changed"))));
      database.read(
          "from states",
          row -> {
            RecordingId id =
                new RecordingId(
                    row.getString("study"),
                    row.getString("subject"),
                    row.getString("session"),
                    row.getString("recording"));
            boolean whole = row.getBoolean("changed") || (forced.test(id) && !expired.contains(id));
            if (whole || row.getBoolean("open")) {
              Work work = requireNonNull(due.get(Subject.of(id)));
              String day = whole ? null : row.getString("open_day");
              work.recordings.add(
                  OutcomeSql.row(
                      id.study(),
                      id.subject(),
                      id.session(),
                      id.name(),
                      row.getString("digest"),
                      row.getString("zone"),
                      day));
              Instant since =
                  Micros.toInstant(row.getLong(day == null ? "began" : "open_since")).minus(MARGIN);
              Instant until =
                  row.getBoolean("open")
                      ? NEVER
                      : Micros.toInstant(row.getLong("ended")).plus(MARGIN);
              if (row.getString("digest") != null) {
                work.since = Collections.min(List.of(work.since, since));
                work.until = Collections.max(List.of(work.until, until));
              }
            }
          });
    }
    due.values().removeIf(work -> !work.replanned && work.recordings.isEmpty());
    return due;
  }

  private int attempt(Map<Subject, Work> batch) throws IOException {
    try {
      refresh(batch);
      return 0;
    } catch (IOException | SQLException | UncheckedIOException e) {
      if (batch.size() == 1) {
        warnings.accept(
            "Cannot bring the outcomes of "
                + batch.keySet().iterator().next()
                + " up to date. "
                + e.getMessage());
        return 1;
      }
      List<Subject> all = List.copyOf(batch.keySet());
      Map<Boolean, Map<Subject, Work>> halves =
          all.stream()
              .collect(
                  Collectors.partitioningBy(
                      subject -> 2 * all.indexOf(subject) < all.size(),
                      Collectors.toMap(subject -> subject, batch::get)));
      return attempt(requireNonNull(halves.get(true))) + attempt(requireNonNull(halves.get(false)));
    }
  }

  private void refresh(Map<Subject, Work> batch) throws IOException, SQLException {
    try (Database database =
        Database.open(
            lake,
            SMALL_TABLES
                + "annotated recipes quality contractions bouts tremor predictions outcomes missing_outcomes totals wear_parts",
            batch.keySet(),
            batch.values().stream()
                .map(work -> work.since)
                .min(Comparator.naturalOrder())
                .orElseThrow(),
            batch.values().stream()
                .map(work -> work.until)
                .max(Comparator.naturalOrder())
                .orElseThrow())) {
      database.execute(
          """
          create temp table subjects (study text, subject text, digest text, replanned boolean);
          create temp table due (study text, subject text, session text, recording text, digest text, zone text, open_day date);
          """
              + OutcomeKind.table());
      OutcomeSql.insert(
          database,
          "subjects",
          batch.entrySet().stream()
              .map(
                  each ->
                      OutcomeSql.row(
                          each.getKey().study(),
                          each.getKey().name(),
                          each.getValue().plan,
                          each.getValue().replanned))
              .toList());
      OutcomeSql.insert(
          database,
          "due",
          batch.values().stream().flatMap(work -> work.recordings.stream()).toList());
      // The table has that column only once a recipe has named the feature.
      boolean rms = database.texts("select column_name from (describe features)").contains("rms");
      database.execute(
          "create temp view with_rms as select *"
              + (rms ? "" : ", null::float[] as rms")
              + " from features;"
              + OutcomeSql.script("/io/myolake/lakehouse/sql/wear")
              + OutcomeSql.script("parts")
              + OutcomeSql.script("outcomes"));
      OutcomeSql.replace(
          lake, database, LakeTable.OUTCOMES, KEYS, "myolake_outdated(outcomes)", "next_outcomes");
      OutcomeSql.replace(
          lake,
          database,
          LakeTable.MISSING_OUTCOMES,
          KEYS,
          "myolake_outdated(missing_outcomes)",
          "next_missing");
      OutcomeSql.replace(
          lake,
          database,
          LakeTable.WEAR_PARTS,
          List.of("study", "subject", "session", "recording", "day"),
          "old_wear",
          "new_wear");
      new OwnOutcomes(lake, warnings).refresh(batch.keySet(), database);
      OutcomeSql.replace(
          lake,
          database,
          LakeTable.OUTCOME_PARTS,
          List.of("study", "subject", "session", "recording", "day", "kind"),
          "old_parts",
          "new_parts");
    }
  }
}
