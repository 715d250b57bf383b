package io.myolake.runtime.internal.mend;

import static java.util.Objects.requireNonNull;

import io.myolake.jobs.reprocess.internal.Bases;
import io.myolake.jobs.reprocess.internal.SubjectReplay;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.TableRow;
import io.myolake.lakehouse.internal.RowFilter;
import io.myolake.lakehouse.write.Change;
import io.myolake.lakehouse.write.Swap;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.internal.RecordingFacts;
import java.io.IOException;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.Table;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.expressions.Expression;
import org.apache.iceberg.io.CloseableIterable;
import org.jspecify.annotations.Nullable;

/**
 * Takes the rows that some changes outdate out of the tables, and carries those that nothing could
 * derive again over to the new names.
 */
final class MendedRows {
  private static final List<String> NAMES = List.of("study", "subject", "session", "recording");

  private static final List<String> NAMES_AND_RECIPE =
      Stream.concat(NAMES.stream(), Stream.of("recipe")).toList();

  /** Labels that hold throughout have times beyond these. */
  private static final int FIRST_YEAR = 1;

  private static final int LAST_YEAR = 9999;

  private final Lake lake;
  private final Swap swap;

  /** By their old names, the changes in which the stored frames go. */
  private final Map<RecordingId, Mend> rewritten = new HashMap<>();

  /** By their new names, the recipes under which recordings had rows. */
  private final Map<RecordingId, Set<String>> recipes = new HashMap<>();

  MendedRows(Lake lake, List<Mend> mends, Swap swap) {
    this.lake = lake;
    this.swap = swap;
    mends.stream()
        .filter(mend -> mend.action().dropsFrames())
        .forEach(mend -> rewritten.put(mend.before().id(), mend));
  }

  /** The tables whose files it may rewrite. */
  static List<LakeTable> tables() {
    return Stream.concat(
            SubjectReplay.tables().stream(),
            Stream.of(
                LakeTable.FRAMES,
                LakeTable.PREDICTIONS,
                LakeTable.ANNOTATIONS,
                LakeTable.MENDED_NAMES))
        .toList();
  }

  /** It is known once the subject who had the recording has been cleared. */
  Set<String> recipesOf(RecordingId id) {
    return recipes.getOrDefault(id, Set.of());
  }

  void clear(SubjectOutline outline) throws IOException {
    Map<RecordingId, StoredRecording> after =
        outline.after().stream().collect(Collectors.toMap(StoredRecording::id, each -> each));
    Map<String, String> renamed = renamedSessions(outline);
    Expression own = outline.subject().rows();
    for (LakeTable name :
        tables().stream().filter(table -> table != LakeTable.HANDOVERS).toList()) {
      Function<TableRow, Optional<Record>> fate =
          row ->
              row.optional("recording", String.class) == null
                  ? Optional.of(name == LakeTable.ANNOTATIONS ? fact(row, renamed) : row.row())
                  : next(name, row, outline, after);
      Predicate<TableRow> changes = row -> !fate.apply(row).equals(Optional.of(row.row()));
      boolean carries =
          name == LakeTable.RECORDINGS || (!name.isDerived() && name != LakeTable.FRAMES);
      Change change = new Change(lake, name);
      Table table = lake.table(name);
      Predicate<Record> isOwn = new RowFilter(own);
      for (DataFile file : carries ? lake.plan(name, own) : List.<DataFile>of()) {
        try (CloseableIterable<Record> rows = Lake.rowsOf(table, file, table.schema())) {
          for (Record row : rows) {
            if (isOwn.test(row)) {
              fate.apply(new TableRow(row))
                  .filter(next -> !next.equals(row))
                  .ifPresent(change::add);
            }
          }
        }
      }
      swap.add(
          change.drop(
              own, carries ? List.of("*") : name.isByRecipe() ? NAMES_AND_RECIPE : NAMES, changes));
    }
  }

  /** From each of a subject's sessions that as a whole gets another name to that. */
  private Map<String, String> renamedSessions(SubjectOutline outline) {
    Map<String, String> renamed = new HashMap<>();
    rewritten.values().stream()
        .filter(
            mend ->
                Stream.of(mend.before().id(), mend.id())
                    .map(Subject::of)
                    .allMatch(outline.subject()::equals))
        .forEach(mend -> renamed.put(mend.before().id().session(), mend.id().session()));
    outline.after().forEach(each -> renamed.remove(each.id().session()));
    return renamed;
  }

  private static Record fact(TableRow row, Map<String, String> renamedSessions) {
    String session = renamedSessions.get(row.optional("session", String.class));
    return session == null ? row.row() : row.row().copy("session", session);
  }

  /** What a recording's row becomes; empty if it goes. */
  private Optional<Record> next(
      LakeTable table,
      TableRow row,
      SubjectOutline outline,
      Map<RecordingId, StoredRecording> after) {
    RecordingId id = row.id();
    Mend mend = rewritten.get(id);
    boolean anew = mend != null || outline.derived().contains(id);
    Optional<Record> same = Optional.of(row.row());
    if (table.isDerived()) {
      if (anew && table.isByRecipe()) {
        recipes
            .computeIfAbsent(mend == null ? id : mend.id(), key -> new TreeSet<>())
            .add(row.text("recipe"));
      }
      return anew
          ? Optional.empty()
          : table == LakeTable.RECORDINGS
              ? Optional.of(listed(row, requireNonNull(after.get(id)), outline))
              : same;
    }
    boolean derivable =
        (table == LakeTable.REJECTS || table == LakeTable.LOSSES)
            && row.optional("recipe", String.class) != null;
    if (derivable || mend == null) {
      return derivable && anew && !isLostFrames(table, row, mend) ? Optional.empty() : same;
    }
    return switch (table) {
      case MENDED_NAMES ->
          same.filter(
              each ->
                  !row.text("state").equals("stored")
                      || row.optional("mending", String.class) != null);
      case ANNOTATIONS -> carried(row, mend, List.of("start_time", "end_time"));
      case PREDICTIONS ->
          mend.keepsPredictions() ? carried(row, mend, List.of()) : Optional.empty();
      case REJECTS ->
          mend.action() == Mend.Action.SET ? carried(row, mend, List.of()) : Optional.empty();
      default -> Optional.empty();
    };
  }

  private static boolean isLostFrames(LakeTable table, TableRow row, @Nullable Mend mend) {
    return mend == null
        && table == LakeTable.LOSSES
        && row.optional("first_sequence", Long.class) != null;
  }

  /** The row of a recording whose other rows stay. */
  private static Record listed(TableRow row, StoredRecording after, SubjectOutline outline) {
    Record next =
        row.row()
            .copy(
                "arrival",
                after.arrival(),
                "basis",
                outline.outdated().contains(after.id()) ? Bases.MENDED : after.basis());
    next.setField("excluded", after.recording().attributes().get(RecordingFacts.EXCLUDED));
    return next;
  }

  /** Under the new names, and with some times moved as the start is. */
  private static Optional<Record> carried(TableRow row, Mend mend, List<String> times) {
    StoredRecording after = mend.after();
    if (after == null) {
      return Optional.empty();
    }
    RecordingId id = after.id();
    Record next =
        row.row()
            .copy(
                Map.of(
                    "study",
                    id.study(),
                    "subject",
                    id.subject(),
                    "session",
                    id.session(),
                    "recording",
                    id.name()));
    Duration shift = Duration.between(mend.before().recording().start(), after.recording().start());
    for (String column : times) {
      OffsetDateTime time = row.optional(column, OffsetDateTime.class);
      if (time != null && time.getYear() > FIRST_YEAR && time.getYear() < LAST_YEAR) {
        next.setField(column, time.plus(shift));
      }
    }
    return Optional.of(next);
  }
}
