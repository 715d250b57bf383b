package io.myolake.lakehouse.internal.upkeep;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.TableRow;
import io.myolake.lakehouse.internal.schema.TableSpecs;
import io.myolake.lakehouse.internal.study.PinnedRecordings;
import io.myolake.lakehouse.write.Change;
import io.myolake.lakehouse.write.Swap;
import io.myolake.schemas.Micros;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.iceberg.PartitionSpec;
import org.apache.iceberg.data.GenericRecord;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.expressions.Evaluator;
import org.apache.iceberg.expressions.Expression;
import org.apache.iceberg.expressions.Expressions;
import org.apache.iceberg.expressions.Projections;
import org.jspecify.annotations.Nullable;

/**
 * Lets the bulk of old recordings' derived rows go. Each gets a row in expirations, which
 * reprocessing takes away again.
 */
public final class Expiry {
  /** The others are small, and the dashboard and outcomes rest on them. */
  public static final List<LakeTable> TABLES = List.of(LakeTable.FEATURES, LakeTable.ENVELOPES);

  /** Rows that have been brought back stay so long. */
  private static final Duration GRACE = Duration.ofDays(7);

  private Expiry() {}

  /** The recordings whose rows are gone. */
  public static Set<RecordingId> expired(Lake lake) throws IOException {
    return rows(lake).stream().map(TableRow::id).collect(Collectors.toSet());
  }

  private static List<TableRow> rows(Lake lake) throws IOException {
    return lake.has(LakeTable.EXPIRATIONS) ? lake.rows(LakeTable.EXPIRATIONS) : List.of();
  }

  /**
   * Takes those that ended before a time and are in no dataset, and gives how many. The caller has
   * the turn to change the tables.
   */
  public static int run(Lake lake, Instant before) throws IOException {
    Set<RecordingId> spared = new HashSet<>(expired(lake));
    lake.rows(LakeTable.CHANGES, Expressions.equal("change", "reprocessed")).stream()
        .filter(row -> row.time("time").plus(GRACE).isAfter(Instant.now()))
        .forEach(row -> spared.add(row.id()));
    // Outcomes must have been summed up first.
    Set<RecordingId> summed =
        lake.rows(LakeTable.OUTCOME_PARTS, Expressions.equal("kind", "recording")).stream()
            .map(TableRow::id)
            .collect(Collectors.toSet());
    Map<RecordingId, StoredRecording> due = new HashMap<>(StoredRecording.all(lake));
    due.values()
        .removeIf(
            each ->
                !each.ended()
                    || each.totals().isEmpty()
                    || spared.contains(each.id())
                    || !end(each).isBefore(before)
                    || !(summed.contains(each.id()) || each.isExcluded()));
    due.keySet().removeAll(PinnedRecordings.among(lake, due.keySet()).keySet());
    if (due.isEmpty()) {
      return 0;
    }
    Swap swap = new Swap();
    Change notes = new Change(lake, LakeTable.EXPIRATIONS);
    due.forEach(
        (id, each) ->
            notes
                .row(id.study(), id.subject())
                .with("session", id.session())
                .with("recording", id.name())
                .with("began_time", each.recording().start())
                .with("ended_time", end(each))
                .with(
                    "windows",
                    each.totals().stream().mapToLong(StoredRecording.Totals::windows).sum())
                .add());
    swap.add(notes);
    Expression old =
        Expressions.and(
            Expressions.lessThan("start_time", Micros.of(before)),
            Expressions.in(
                "subject",
                due.keySet().stream().map(RecordingId::subject).collect(Collectors.toSet())));
    for (LakeTable table : TABLES) {
      swap.add(
          new Change(lake, table)
              .drop(
                  old,
                  List.of("study", "subject", "session", "recording"),
                  row -> due.containsKey(row.id())));
    }
    swap.publish(lake);
    return due.size();
  }

  private static Instant end(StoredRecording recording) {
    return recording.totals().stream()
        .map(StoredRecording.Totals::end)
        .max(Comparator.naturalOrder())
        .orElseThrow();
  }

  /**
   * How many expired recordings a filter on one of those tables may reach into, going by subjects
   * and days.
   */
  public static long reachedBy(Lake lake, LakeTable table, Expression filter) throws IOException {
    List<TableRow> rows = rows(lake);
    if (rows.isEmpty()) {
      return 0;
    }
    PartitionSpec days = TableSpecs.partitioning(table, lake.table(table).schema());
    Evaluator matches =
        new Evaluator(days.partitionType(), Projections.inclusive(days).project(filter));
    return rows.stream()
        .filter(
            row ->
                IntStream.rangeClosed(day(row.time("began_time")), day(row.time("ended_time")))
                    .anyMatch(
                        day -> {
                          Record partition = GenericRecord.create(days.partitionType());
                          partition.set(0, row.text("study"));
                          partition.set(1, row.text("subject"));
                          partition.set(2, day);
                          return matches.eval(partition);
                        }))
        .count();
  }

  private static int day(Instant time) {
    return (int) LocalDate.ofInstant(time, ZoneOffset.UTC).toEpochDay();
  }

  /**
   * The windows that have expired of a study, or of all for null, and of some subjects, or of all
   * for none.
   */
  public static long windows(Lake lake, @Nullable String study, Collection<String> subjects)
      throws IOException {
    return rows(lake).stream()
        .filter(
            row ->
                (study == null || study.equals(row.text("study")))
                    && (subjects.isEmpty() || subjects.contains(row.text("subject"))))
        .mapToLong(row -> row.whole("windows"))
        .sum();
  }
}
