package io.myolake.training.internal;

import static java.util.Objects.requireNonNull;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.dataset.Dataset;
import io.myolake.lakehouse.dataset.Example;
import io.myolake.lakehouse.dataset.Inputs;
import io.myolake.lakehouse.dataset.Selection;
import io.myolake.lakehouse.dataset.StoredWindows;
import io.myolake.lakehouse.dataset.Windows;
import io.myolake.lakehouse.internal.parquet.DataFileNames;
import io.myolake.lakehouse.internal.upkeep.Expiry;
import io.myolake.lakehouse.write.Change;
import io.myolake.schemas.RecordingId;
import io.myolake.training.Roster;
import io.myolake.training.Version;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the table model_health. A session is looked at again only when its recordings have changed.
 */
public final class HealthRefresh {
  /** A fall of the estimate by this much is an alarm. */
  private static final double ALARM = 0.06;

  private static final int FEWEST_WINDOWS = 400;

  /**
   * With this share in one class, and inputs that lie where they used to, the wearer has only
   * rested.
   */
  private static final double IDLE = 0.9;

  private static final double USUAL_SHIFT = 1;

  /** So that a promotion does not read a long study whole. */
  private static final int LATEST_SESSIONS = 40;

  private static final int BATCH = 8;
  private static final Duration WHILE_OPEN = Duration.ofHours(6);
  private static final Duration MARGIN = Duration.ofHours(1);
  static final String UNMATCHED = "unmatched";
  private static final String NEEDS_CALIBRATION = "needs-calibration";

  private final Lake lake;
  private final Map<String, Behaviour> trainings = new HashMap<>();

  private record Session(String name, List<StoredRecording> recordings) {
    Instant began() {
      return recordings.stream()
          .map(each -> each.recording().start())
          .min(Comparator.naturalOrder())
          .orElseThrow();
    }

    Instant latest() {
      return recordings.stream()
          .map(each -> each.recording().start())
          .max(Comparator.naturalOrder())
          .orElseThrow();
    }

    Instant ended() {
      return recordings.stream().allMatch(StoredRecording::ended)
          ? recordings.stream()
              .flatMap(each -> each.totals().stream())
              .map(StoredRecording.Totals::end)
              .max(Comparator.naturalOrder())
              .orElse(latest())
          : Instant.now().plus(Duration.ofDays(3650));
    }

    String digest() {
      return DataFileNames.hash(
          recordings.stream()
              .map(
                  each ->
                      each.id().name()
                          + each.recording().start()
                          + each.recording().content()
                          + each.recipe()
                          + each.basis()
                          + (each.ended()
                              ? each.totals().stream()
                                  .mapToLong(StoredRecording.Totals::windows)
                                  .sum()
                              : Instant.now().getEpochSecond() / WHILE_OPEN.toSeconds()))
              .sorted()
              .toList()
              .toString());
    }

    /** A session of other sensors alone is none of a model's business. */
    boolean concerns(Version version) {
      return recordings.stream()
          .anyMatch(
              each ->
                  !each.ended()
                      || each.totals().stream()
                          .anyMatch(
                              totals ->
                                  totals.stream().equals(version.stream())
                                      && totals.windows() > 0));
    }
  }

  private HealthRefresh(Lake lake) {
    this.lake = lake;
  }

  /** For some subjects, or for null all. The caller has the turn to change the tables. */
  public static void run(
      Lake lake, @Nullable Collection<Subject> subjects, Consumer<String> warnings)
      throws IOException {
    if (lake.isEmpty(LakeTable.PROMOTIONS)) {
      return;
    }
    Roster roster = new Roster(lake);
    roster.refresh();
    HealthRefresh refresh = new HealthRefresh(lake);
    Set<RecordingId> expired = Expiry.expired(lake);
    Map<Subject, List<StoredRecording>> stored =
        (subjects == null
                ? StoredRecording.all(lake)
                : StoredRecording.ofSubjects(
                    lake,
                    subjects.stream()
                        .map(
                            subject ->
                                new RecordingId(subject.study(), subject.name(), "any", "any"))
                        .toList()))
            .values().stream()
                .filter(each -> !each.isExcluded())
                .collect(Collectors.groupingBy(each -> Subject.of(each.id())));
    for (Map.Entry<Subject, List<StoredRecording>> own : stored.entrySet()) {
      try {
        refresh.subject(own.getKey(), own.getValue(), roster.of(own.getKey()), expired);
      } catch (IOException | SQLException | UncheckedIOException e) {
        warnings.accept(
            "Cannot judge the health of the models of " + own.getKey() + ". " + e.getMessage());
      }
    }
  }

  private void subject(
      Subject subject,
      List<StoredRecording> recordings,
      List<Roster.Entry> models,
      Set<RecordingId> expired)
      throws IOException, SQLException {
    if (models.isEmpty()) {
      return;
    }
    List<Session> sessions =
        recordings.stream()
            .collect(Collectors.groupingBy(each -> each.id().session()))
            .entrySet()
            .stream()
            .map(each -> new Session(each.getKey(), each.getValue()))
            .sorted(Comparator.comparing(Session::latest).reversed())
            .toList();
    Map<List<String>, String> known =
        lake.rows(LakeTable.MODEL_HEALTH, subject.rows()).stream()
            .collect(
                Collectors.toMap(
                    row -> List.of(row.text("model"), row.text("session")),
                    row -> row.text("digest"),
                    (a, b) -> a));
    Set<List<String>> renewed = new HashSet<>();
    Change change = new Change(lake, LakeTable.MODEL_HEALTH);
    for (Roster.Entry entry : models) {
      Version version = entry.version();
      List<Session> due =
          sessions.stream()
              .filter(session -> session.concerns(version))
              .limit(LATEST_SESSIONS)
              .filter(
                  session ->
                      session.recordings.stream().noneMatch(each -> expired.contains(each.id()))
                          && !session
                              .digest()
                              .equals(known.get(List.of(version.model(), session.name))))
              .toList();
      for (int from = 0; from < due.size(); from += BATCH) {
        judge(subject, entry, due.subList(from, Math.min(due.size(), from + BATCH)), change);
      }
      due.forEach(session -> renewed.add(List.of(version.model(), session.name)));
    }
    Set<String> names = sessions.stream().map(Session::name).collect(Collectors.toSet());
    change
        .drop(
            subject.rows(),
            List.of("model", "session"),
            row ->
                !names.contains(row.text("session"))
                    || renewed.contains(List.of(row.text("model"), row.text("session"))))
        .commit();
  }

  private void judge(Subject subject, Roster.Entry entry, List<Session> sessions, Change change)
      throws IOException, SQLException {
    Version version = entry.version();

    Map<String, List<Example>> sampled =
        sample(
                entry,
                subject,
                sessions.stream().map(Session::name).toList(),
                sessions.stream()
                    .map(Session::began)
                    .min(Comparator.naturalOrder())
                    .orElseThrow()
                    .minus(MARGIN),
                sessions.stream()
                    .map(Session::ended)
                    .max(Comparator.naturalOrder())
                    .orElseThrow()
                    .plus(MARGIN))
            .stream()
            .collect(Collectors.groupingBy(Example::session));
    Behaviour training = training(entry);
    for (Session session : sessions) {
      Behaviour now =
          new Behaviour(version, entry.model(), sampled.getOrDefault(session.name, List.of()));
      double shift = now.shift(training);
      boolean idle =
          shift < USUAL_SHIFT && now.shares().values().stream().anyMatch(share -> share > IDLE);
      double fall =
          now.windows < FEWEST_WINDOWS || idle
              ? Double.NaN
              : Math.max(0, now.extraFlicker(training));
      boolean unmatched =
          now.windows == 0
              && session.recordings.stream()
                  .anyMatch(
                      each ->
                          !each.recipe().equals(version.recipe())
                              || each.totals().stream()
                                  .anyMatch(
                                      totals ->
                                          totals.stream().equals(version.stream())
                                              && totals.windows() > FEWEST_WINDOWS));
      Double score = version.score().value();
      change
          .row(subject.study(), subject.name())
          .with("session", session.name)
          .with("name", version.line().name())
          .with("model", version.model())
          .with("session_time", session.latest())
          .with(
              "state",
              unmatched
                  ? UNMATCHED
                  : Double.isNaN(fall) ? "unknown" : fall > ALARM ? NEEDS_CALIBRATION : "ok")
          .with("windows", now.windows)
          .with("estimated_score", score == null ? null : number(Math.max(0, score - fall)))
          .with("test_score", score)
          .with("input_shift", number(shift))
          .with("rejected_share", number(now.rejectedShare()))
          .with("class_shares", now.shares())
          .with("digest", session.digest())
          .add();
    }
  }

  private static @Nullable Double number(double value) {
    return Double.isFinite(value) ? value : null;
  }

  private List<Example> sample(
      Roster.Entry entry, Subject subject, List<String> sessions, Instant since, Instant until)
      throws IOException, SQLException {
    Version version = entry.version();
    Inputs inputs = entry.model().inputs();
    Selection selection =
        new Selection(
            subject.study(),
            version.recipe(),
            version.stream(),
            inputs.features(),
            version.corrected(),
            null,
            0,
            List.of(),
            false,
            List.of());
    return StoredWindows.sample(lake, subject, sessions, since, until, selection, inputs);
  }

  /**
   * A dataset leaves out the windows between two gestures, in which any model flickers. So some of
   * its sessions are taken whole, as long as they are stored.
   */
  private List<Example> sessionsOf(Roster.Entry entry, List<Example> trained)
      throws IOException, SQLException {
    List<Example> whole = new ArrayList<>();
    List<String> subjects = trained.stream().map(Example::subject).distinct().limit(BATCH).toList();
    for (String subject : subjects) {
      List<Example> own =
          trained.stream().filter(example -> example.subject().equals(subject)).toList();
      List<Instant> times = own.stream().map(Example::start).sorted().toList();
      whole.addAll(
          sample(
              entry,
              new Subject(entry.version().line().study(), subject),
              own.stream().map(Example::session).distinct().limit(BATCH / subjects.size()).toList(),
              times.get(0).minus(MARGIN),
              times.get(times.size() - 1).plus(MARGIN)));
    }
    return whole.isEmpty() ? trained : whole;
  }

  private Behaviour training(Roster.Entry entry) throws IOException, SQLException {
    Version version = entry.version();
    if (!trainings.containsKey(version.model())) {
      try (Windows windows =
          Windows.open(
              lake,
              Dataset.named(lake, version.dataset())
                  .reading(entry.model().inputs(), version.corrected()))) {
        List<Example> trained =
            windows.examples(version.line().subject()).examples().stream()
                .filter(example -> !example.test())
                .toList();
        trainings.put(
            version.model(), new Behaviour(version, entry.model(), sessionsOf(entry, trained)));
      }
    }
    return requireNonNull(trainings.get(version.model()));
  }
}
