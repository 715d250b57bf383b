package io.myolake.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.myolake.engine.internal.table.RejectTable;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.FileContents;
import io.myolake.lakehouse.internal.damage.DamageNotes;
import io.myolake.lakehouse.internal.damage.DamageSearch;
import io.myolake.lakehouse.internal.storage.DamagedFileException;
import io.myolake.lakehouse.internal.study.MendedNames;
import io.myolake.lakehouse.sql.Database;
import io.myolake.lakehouse.sql.Sql;
import io.myolake.lakehouse.upkeep.Withdrawal;
import io.myolake.lakehouse.write.Progress;
import io.myolake.runtime.internal.status.KafkaView;
import io.myolake.runtime.internal.upkeep.DamageFindings;
import io.myolake.schemas.AgentReport;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.Topics;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.Table;
import org.jspecify.annotations.Nullable;

/**
 * Looks for damaged files, and reconciles the agents' reports with the frames table, and that with
 * what derives from it. Subjects are taken together as far as their data is small.
 */
public final class Verification {
  private static final String SCRIPT = script().replace("{repeated}", repeated());

  /** The frames and windows, and the files of them, that one query is to take. */
  private static final long BATCH_ROWS = 5_000_000;

  private static final int BATCH_FILES = 2000;

  private final Lake lake;
  private final Sink sink;
  private final KafkaView.@Nullable Reading kafka;
  private final Progress progress;
  private final MendedNames mended;
  private long recordings;
  private long frames;
  private long faults;

  /** What can be found. */
  public enum Kind {
    /** Frames or derived rows that should be there. */
    MISSING,
    /** Rows that are there twice. */
    DOUBLED,
    /** Messages, parts of a spool, or rows of a damaged file that are known to be gone. */
    LOST,
    /** No fault: frames that are on their way. */
    WAITING,
    /** No fault: frames that are stored, and that reprocess would derive rows from. */
    LATE,
    /** A stored file that is missing, or is not as it was written. */
    DAMAGED;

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

  private Verification(Lake lake, KafkaView.@Nullable Reading kafka, Sink sink) throws IOException {
    this.lake = lake;
    this.kafka = kafka;
    this.sink = sink;
    // Before any table is read: all that comes from before it is then in all of them.
    progress = Progress.of(lake);
    mended = damageAside(lake);
  }

  /** Damage there is reported as any other. */
  private static MendedNames damageAside(Lake lake) throws IOException {
    try {
      return MendedNames.of(lake);
    } catch (DamagedFileException e) {
      return MendedNames.NONE;
    }
  }

  /**
   * It may run beside the live job, but not beside reprocessing. A subject with a damaged file is
   * not reconciled until that is mended.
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
    Predicate<Subject> wanted =
        each ->
            (study.isEmpty() || each.study().equals(study))
                && (subject.isEmpty() || each.name().equals(subject));
    DamageFindings damage = new DamageFindings(lake, wanted, verification::found);
    if (!damage.search(DamageSearch.Depth.QUICK)) {
      return new Result(0, 0, 0, verification.faults);
    }
    Map<Subject, Load> loads = verification.loads(damage);
    Map<Subject, List<AgentReport>> reports =
        new TreeMap<>(Comparator.comparing(Subject::study).thenComparing(Subject::name));
    loads.keySet().forEach(each -> reports.put(each, new ArrayList<>()));
    for (KafkaView.Heard heard : kafka == null ? List.<KafkaView.Heard>of() : kafka.reports()) {
      reports
          .computeIfAbsent(Subject.of(heard.report().id()), each -> new ArrayList<>())
          .add(heard.report());
    }
    Withdrawal.all(lake).forEach(withdrawal -> reports.remove(withdrawal.subject()));
    // What an agent has sent under a name says nothing of what stands there after a removal or a
    // move.
    reports
        .values()
        .forEach(own -> own.removeIf(report -> verification.mended.isVacated(report.id())));
    reports.keySet().removeIf(wanted.negate());
    if (reports.isEmpty() && verification.faults == 0 && !(study + subject).isEmpty()) {
      throw new IOException(
          "Cannot verify "
              + (subject.isEmpty() ? "study \"" + study : "subject \"" + subject)
              + "\": neither the tables nor an agent know of it");
    }
    damage.losses();
    if (!damage.hides(LakeTable.REJECTS)) {
      verification.lostMessages(name -> study.isEmpty() || name.equals(study));
    }
    Map<Subject, List<AgentReport>> batch = new LinkedHashMap<>();
    Load taken = Load.NONE;
    for (Map.Entry<Subject, List<AgentReport>> each : reports.entrySet()) {
      batch.put(each.getKey(), each.getValue());
      taken = taken.with(loads.getOrDefault(each.getKey(), Load.NONE));
      if (taken.rows >= BATCH_ROWS || taken.files >= BATCH_FILES) {
        verification.reconcileSound(batch, damage);
        batch.clear();
        taken = Load.NONE;
      }
    }
    verification.reconcileSound(batch, damage);
    return new Result(
        verification.recordings,
        reports.values().stream().mapToLong(List::size).sum(),
        verification.frames,
        verification.faults);
  }

  /** How much there is of a subject. */
  private record Load(long rows, int files) {
    static final Load NONE = new Load(0, 0);

    Load with(Load other) {
      return new Load(rows + other.rows, files + other.files);
    }
  }

  private Map<Subject, Load> loads(DamageFindings damage) throws IOException {
    Map<Subject, Load> loads = new HashMap<>();
    for (LakeTable name : List.of(LakeTable.RECORDINGS, LakeTable.FRAMES, LakeTable.FEATURES)) {
      Table table = lake.table(name);
      for (DataFile file : Lake.plan(table.newScan())) {
        try {
          Set<Subject> subjects = FileContents.subjects(table, file);
          subjects.forEach(
              each ->
                  loads.merge(each, new Load(file.recordCount() / subjects.size(), 1), Load::with));
        } catch (DamagedFileException e) {
          DamageNotes.note(table, file, e.reason());
          damage.search(DamageSearch.Depth.QUICK);
        }
      }
    }
    return loads;
  }

  /** Reading the files may show damage that their lengths did not. */
  private void reconcileSound(Map<Subject, List<AgentReport>> batch, DamageFindings damage)
      throws IOException, SQLException {
    Map<Subject, List<AgentReport>> sound = new LinkedHashMap<>(batch);
    sound.keySet().removeIf(damage::concerns);
    try {
      reconcile(sound);
    } catch (DamagedFileException | SQLException e) {
      damage.search(DamageSearch.Depth.DEEP, sound::containsKey);
      if (!sound.keySet().removeIf(damage::concerns)) {
        throw e;
      }
      reconcile(sound);
    }
  }

  private void lostMessages(Predicate<String> studies) throws IOException {
    List<Finding> lost = new ArrayList<>();
    lake.scan(
        LakeTable.REJECTS,
        List.of("study", "place", "reason"),
        row -> {
          if (row.text("reason").startsWith(RejectTable.LOST)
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
                    + RejectTable.LOST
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

  private void reconcile(Map<Subject, List<AgentReport>> subjects)
      throws IOException, SQLException {
    if (subjects.isEmpty()) {
      return;
    }
    // What had ended before the tables were opened is whole in all of them.
    List<RecordingId> finished = new ArrayList<>();
    for (List<Subject> study :
        subjects.keySet().stream().collect(Collectors.groupingBy(Subject::study)).values()) {
      StoredRecording.ofSubjects(
              lake,
              study.stream()
                  .map(each -> new RecordingId(each.study(), each.name(), "any", "any"))
                  .toList())
          .values()
          .stream()
          .filter(StoredRecording::isWhole)
          .forEach(each -> finished.add(each.id()));
    }
    try (Database database = Database.open(lake, SCRIPT, subjects.keySet())) {
      database.execute(
          "create table reached (log text, until bigint); create table finished (study text, subject text, session text, recording text, mended boolean);"
              + values(
                  "reached",
                  progress.offsets().entrySet().stream()
                      .map(log -> Sql.literal(log.getKey()) + ", " + log.getValue()))
              + values(
                  "finished",
                  finished.stream()
                      .map(
                          id ->
                              Stream.of(id.study(), id.subject(), id.session(), id.name())
                                  .map(Sql::literal)
                                  .collect(
                                      Collectors.joining(
                                          ", ", "", ", " + mended.names().containsKey(id))))));
      database.execute(SCRIPT);
      database.read(
          "select study, subject, session, recording, kind, detail from findings order by study, subject, session, recording, kind, place, detail",
          row ->
              found(
                  new Finding(
                      Kind.valueOf(row.getString(5).toUpperCase(Locale.ROOT)),
                      row.getString(1),
                      row.getString(2),
                      row.getString(3),
                      row.getString(4),
                      row.getString(6))));
      Map<RecordingId, Long> ends = new HashMap<>();
      database.read(
          "select study, subject, session, recording, stored, next_sequence from extents",
          row -> {
            ends.put(
                new RecordingId(
                    row.getString(1), row.getString(2), row.getString(3), row.getString(4)),
                row.getLong(6));
            recordings++;
            frames += row.getLong(5);
          });
      for (AgentReport report : subjects.values().stream().flatMap(List::stream).toList()) {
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

  /**
   * The tables that must not have a row twice. Windows and late frames have findings of their own.
   */
  private static String repeated() {
    return Arrays.stream(LakeTable.values())
        .filter(table -> table.isDerived() || table == LakeTable.PREDICTIONS)
        .filter(table -> table != LakeTable.FEATURES && table != LakeTable.LATE_FRAMES)
        .map(table -> "from repeated('" + table + "')")
        .collect(Collectors.joining(" union all "));
  }
}
