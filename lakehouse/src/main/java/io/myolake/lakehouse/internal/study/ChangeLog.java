package io.myolake.lakehouse.internal.study;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.TableRow;
import io.myolake.lakehouse.internal.damage.SoundRows;
import io.myolake.lakehouse.internal.parquet.DataFileNames;
import io.myolake.lakehouse.write.Change;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.iceberg.expressions.Expression;
import org.apache.iceberg.expressions.Expressions;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the table changes. Iceberg commits one table at a time, so a row cannot be part of its
 * change's own commit. Each row has a digest of the state that it tells of, and an update adds one
 * wherever the tables differ from that. So whatever a kill leaves out, the next update finds.
 */
public final class ChangeLog {
  private static final String ENDED = "ended";
  private static final String REPROCESSED = "reprocessed";

  private final Change rows;
  private final Map<Topic, String> told = new HashMap<>();
  private final Instant now = Instant.now();

  /** It begins at the time, so that it goes on rising after a restore or a withdrawal. */
  private long number = now.toEpochMilli();

  /** What a row is about. An end and a reprocessing are both about the derived rows. */
  private record Topic(
      String study,
      String subject,
      @Nullable String session,
      @Nullable String recording,
      String change) {
    static Topic of(TableRow row, String change) {
      return new Topic(
          row.text("study"),
          row.text("subject"),
          row.optional("session", String.class),
          row.optional("recording", String.class),
          change.equals(REPROCESSED) ? ENDED : change);
    }

    static Topic of(RecordingId id, String change) {
      return new Topic(id.study(), id.subject(), id.session(), id.name(), change);
    }
  }

  private ChangeLog(Lake lake) throws IOException {
    rows = new Change(lake, LakeTable.CHANGES);
    for (TableRow row :
        lake.rows(LakeTable.CHANGES).stream()
            .sorted(Comparator.comparingLong(each -> each.whole("number")))
            .toList()) {
      told.put(Topic.of(row, row.text("change")), row.text("digest"));
      number = Math.max(number, row.whole("number"));
    }
  }

  /**
   * Notes what has happened since the last update. The caller has the turn to change the tables.
   *
   * @param subjects null for all
   * @param reprocessed those that get a row even if nothing about them differs
   */
  public static void update(
      Lake lake, @Nullable Collection<Subject> subjects, Set<RecordingId> reprocessed)
      throws IOException {
    Expression own =
        subjects == null
            ? Expressions.alwaysTrue()
            : Expressions.in(
                "subject", subjects.stream().map(Subject::name).collect(Collectors.toSet()));
    ChangeLog log = new ChangeLog(lake);
    List<TableRow> amendments = lake.rows(LakeTable.AMENDMENTS, own);
    Map<RecordingId, Long> removals =
        amendments.stream()
            .filter(row -> row.text("action").equals("remove"))
            .collect(Collectors.groupingBy(TableRow::id, Collectors.counting()));
    // Read first, so that a recording which the job stores meanwhile does not end before it begins.
    Map<RecordingId, String> totals =
        states(
            lake.rows(LakeTable.TOTALS, own),
            TableRow::id,
            "stream",
            "samples",
            "missing",
            "windows");
    for (TableRow row :
        lake.rows(LakeTable.RECORDINGS, own).stream()
            .sorted(Comparator.comparingLong(each -> each.whole("arrival")))
            .toList()) {
      RecordingId id = row.id();
      if (log.note(Topic.of(id, "stored"), "stored", state(row, "content") + removals.get(id))) {
        log.told.remove(Topic.of(id, ENDED));
      }
      Topic derived = Topic.of(id, ENDED);
      if (totals.containsKey(id)) {
        boolean ended = log.told.containsKey(derived);
        if (reprocessed.contains(id)) {
          log.told.remove(derived);
        }
        log.note(
            derived,
            ended ? REPROCESSED : ENDED,
            state(row, "recipe", "basis", "method_version", "other_recipes") + totals.get(id));
      }
    }
    states(amendments, row -> Topic.of(row, "amended"), "amended_time")
        .forEach((topic, state) -> log.note(topic, topic.change, state));
    log.annotations(lake, subjects, own);
    for (TableRow row : lake.rows(LakeTable.WITHDRAWALS, own)) {
      if (row.row().getField("finished_time") != null) {
        log.note(
            new Topic(row.text("study"), row.text("subject"), null, null, "withdrawn"),
            "withdrawn",
            "");
      }
    }
    log.rows.commit();
  }

  private void annotations(Lake lake, @Nullable Collection<Subject> subjects, Expression own)
      throws IOException {
    Map<Topic, Set<Instant>> loads = new LinkedHashMap<>();
    Set<String> names =
        subjects == null ? null : subjects.stream().map(Subject::name).collect(Collectors.toSet());
    SoundRows.scan(
        lake,
        LakeTable.ANNOTATIONS,
        own,
        List.of("loaded_time"),
        row -> {
          if (names == null || names.contains(row.text("subject"))) {
            loads
                .computeIfAbsent(Topic.of(row, "annotated"), topic -> new TreeSet<>())
                .add(row.time("loaded_time"));
          }
        });
    // Those that a later file has taken away.
    told.keySet().stream()
        .filter(
            topic ->
                topic.change.equals("annotated")
                    && (names == null || names.contains(topic.subject)))
        .forEach(topic -> loads.putIfAbsent(topic, Set.of()));
    loads.forEach((topic, times) -> note(topic, topic.change, times.toString()));
  }

  private static String state(TableRow row, String... columns) {
    return Arrays.stream(columns)
        .map(column -> String.valueOf(row.row().getField(column)))
        .toList()
        .toString();
  }

  private static <K> Map<K, String> states(
      List<TableRow> rows, Function<TableRow, K> key, String... columns) {
    return rows.stream()
        .collect(
            Collectors.groupingBy(
                key,
                LinkedHashMap::new,
                Collectors.collectingAndThen(
                    Collectors.mapping(
                        row -> state(row, columns), Collectors.toCollection(TreeSet::new)),
                    Object::toString)));
  }

  /** Whether it is news. */
  private boolean note(Topic topic, String change, String state) {
    String digest = DataFileNames.hash(state);
    if (digest.equals(told.put(topic, digest))) {
      return false;
    }
    rows.row(topic.study, topic.subject)
        .with("session", topic.session)
        .with("recording", topic.recording)
        .with("number", ++number)
        .with("time", now)
        .with("change", change)
        .with("digest", digest)
        .add();
    return true;
  }
}
