package io.myolake.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.sql.Database;
import io.myolake.lakehouse.sql.Sql;
import io.myolake.lakehouse.upkeep.Withdrawal;
import io.myolake.lakehouse.write.Progress;
import io.myolake.lakehouse.write.Rows;
import io.myolake.schemas.AgentReport;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.Topics;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reconciles the agents' reports with the frames table, and that with what derives from it, a
 * subject at a time.
 */
public final class Verification {
  private static final String SCRIPT = script();

  private final Lake lake;
  private final Sink sink;
  private final KafkaView.@Nullable Reading kafka;
  private final Progress progress;
  private long recordings;
  private long frames;
  private long faults;

  /** What can be found. */
  public enum Kind {
    /** Frames or derived rows that should be there. */
    MISSING,
    /** Rows that are there twice. */
    DOUBLED,
    /** Messages or parts of a spool that are known to be gone. */
    LOST,
    /** No fault: frames that are on their way. */
    WAITING,
    /** No fault: frames that are stored, and that reprocess would derive rows from. */
    LATE;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** One thing found, with as much of its place as is known. */
  public record Finding(
      Kind kind,
      String study,
      @Nullable String subject,
      @Nullable String session,
      @Nullable String recording,
      String detail) {}

  /** Takes findings. */
  public interface Sink {
    /** Takes the next. */
    void accept(Finding finding) throws IOException;
  }

  /** What was looked at, and how many findings are faults. */
  public record Result(long recordings, long reports, long frames, long faults) {}

  private Verification(Lake lake, KafkaView.@Nullable Reading kafka, Sink sink) {
    this.lake = lake;
    this.kafka = kafka;
    this.sink = sink;
    // Before any table is read: all that comes from before it is then in all of them.
    progress = Progress.of(lake);
  }

  /**
   * It may run beside the live job, but not beside reprocessing.
   *
   * @param client Kafka's settings; null if there is no Kafka, and so no reports
   * @param study with {@code subject}, the names to look at; empty for all
   */
  public static Result run(
      Lake lake,
      @Nullable Map<String, String> client,
      int generation,
      String study,
      String subject,
      Sink sink)
      throws IOException, SQLException {
    KafkaView.Reading kafka = null;
    if (client != null) {
      try (KafkaView view = KafkaView.ofRecordings(client, generation)) {
        kafka = view.read(Instant.EPOCH);
      }
    }
    Verification verification = new Verification(lake, kafka, sink);
    Map<Subject, List<AgentReport>> reports =
        new TreeMap<>(Comparator.comparing(Subject::study).thenComparing(Subject::name));
    for (LakeTable table : List.of(LakeTable.RECORDINGS, LakeTable.FRAMES, LakeTable.FEATURES)) {
      lake.subjects(table).forEach(each -> reports.putIfAbsent(each, new ArrayList<>()));
    }
    for (KafkaView.Heard heard : kafka == null ? List.<KafkaView.Heard>of() : kafka.reports()) {
      reports
          .computeIfAbsent(Subject.of(heard.report().id()), each -> new ArrayList<>())
          .add(heard.report());
    }
    Withdrawal.all(lake).forEach(withdrawal -> reports.remove(withdrawal.subject()));
    reports
        .keySet()
        .removeIf(
            each ->
                !(study.isEmpty() || each.study().equals(study))
                    || !(subject.isEmpty() || each.name().equals(subject)));
    if (reports.isEmpty() && !(study + subject).isEmpty()) {
      throw new IOException(
          "Cannot verify "
              + (subject.isEmpty() ? "study \"" + study : "subject \"" + subject)
              + "\": neither the tables nor an agent know of it");
    }
    verification.lostMessages(name -> study.isEmpty() || name.equals(study));
    for (Map.Entry<Subject, List<AgentReport>> each : reports.entrySet()) {
      verification.subject(each.getKey(), each.getValue());
    }
    return new Result(
        verification.recordings,
        reports.values().stream().mapToLong(List::size).sum(),
        verification.frames,
        verification.faults);
  }

  private void lostMessages(Predicate<String> studies) throws IOException {
    List<Finding> lost = new ArrayList<>();
    lake.scan(
        LakeTable.REJECTS,
        List.of("study", "place", "reason"),
        row -> {
          if (row.text("reason").startsWith(Rows.LOST)
              && Topics.FRAMES.matcher(row.text("place")).matches()) {
            lost.add(
                new Finding(
                    Kind.LOST,
                    row.text("study"),
                    null,
                    null,
                    null,
                    row.text("place") + ": " + row.text("reason")));
          }
        });
    for (KafkaView.Extent each : kafka == null ? List.<KafkaView.Extent>of() : kafka.extents()) {
      if (each.start() > progress.ofAnyGeneration(each.log())) {
        lost.add(
            new Finding(
                Kind.LOST,
                Topics.study(each.name().replaceFirst("-\\d+$", "")),
                null,
                null,
                null,
                each.name()
                    + ": "
                    + Rows.LOST
                    + (each.start() - progress.ofAnyGeneration(each.log()))
                    + " messages that the tables lack"));
      }
    }
    for (Finding finding : lost) {
      if (studies.test(finding.study)) {
        found(finding);
      }
    }
  }

  private void subject(Subject subject, List<AgentReport> reports)
      throws IOException, SQLException {
    // What had ended before the tables were opened is whole in all of them.
    Collection<StoredRecording> before =
        StoredRecording.ofSubjects(
                lake, List.of(new RecordingId(subject.study(), subject.name(), "any", "any")))
            .values();
    try (Database database = Database.open(lake, SCRIPT, subject)) {
      database.execute(
          "create table reached (log text, until bigint); create table finished (session text, recording text);"
              + values(
                  "reached",
                  progress.offsets().entrySet().stream()
                      .map(log -> Sql.literal(log.getKey()) + ", " + log.getValue()))
              + values(
                  "finished",
                  before.stream()
                      .filter(each -> each.isWhole() && Subject.of(each.id()).equals(subject))
                      .map(
                          each ->
                              Sql.literal(each.id().session())
                                  + ", "
                                  + Sql.literal(each.id().name()))));
      database.execute(SCRIPT);
      Map<RecordingId, Long> ends = new HashMap<>();
      database.read(
          "select session, recording, stored, next_sequence from extents",
          row -> {
            ends.put(
                new RecordingId(
                    subject.study(), subject.name(), row.getString(1), row.getString(2)),
                row.getLong(4));
            recordings++;
            frames += row.getLong(3);
          });
      database.read(
          "select kind, session, recording, detail from findings order by session, recording, kind, place, detail",
          row ->
              found(
                  new Finding(
                      Kind.valueOf(row.getString(1).toUpperCase(Locale.ROOT)),
                      subject.study(),
                      subject.name(),
                      row.getString(2),
                      row.getString(3),
                      row.getString(4))));
      for (AgentReport report : reports) {
        tail(report, ends.getOrDefault(report.id(), 0L));
      }
    }
  }

  private static String values(String table, Stream<String> rows) {
    String all = rows.map(row -> "(" + row + ")").collect(Collectors.joining(", "));
    return all.isEmpty() ? "" : "insert into " + table + " values " + all + ";";
  }

  /** The frames table alone cannot show that a recording's last frames are missing. */
  private void tail(AgentReport report, long stored) throws IOException {
    KafkaView.Reading reading = requireNonNull(kafka);
    String log =
        Topics.log(reading.cluster(), Topics.frames(report.id().study()), report.partition());
    boolean inKafka =
        reading.lag(report, progress) > 0
            && reading.extents().stream()
                .anyMatch(
                    each ->
                        each.log().equals(log)
                            && each.start() <= report.offset()
                            && report.offset() < each.end());
    if (report.sent() > stored) {
      found(
          inKafka ? Kind.WAITING : Kind.MISSING,
          report.id(),
          range(stored, report.sent()) + (inKafka ? " in Kafka" : ", which the agent has sent"));
    }
    if (report.accepted() > Math.max(stored, report.sent())) {
      found(
          Kind.WAITING,
          report.id(),
          range(Math.max(stored, report.sent()), report.accepted()) + " in the agent's spool");
    }
  }

  private static String range(long first, long end) {
    return end == first + 1 ? "frame " + first : "frames " + first + " to " + (end - 1);
  }

  private void found(Kind kind, RecordingId id, String detail) throws IOException {
    found(new Finding(kind, id.study(), id.subject(), id.session(), id.name(), detail));
  }

  private void found(Finding finding) throws IOException {
    faults += finding.kind == Kind.WAITING || finding.kind == Kind.LATE ? 0 : 1;
    sink.accept(finding);
  }

  private static String script() {
    try (InputStream in = requireNonNull(Verification.class.getResourceAsStream("verify.sql"))) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
