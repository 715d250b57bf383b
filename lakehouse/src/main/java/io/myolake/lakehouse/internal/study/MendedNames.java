package io.myolake.lakehouse.internal.study;

import static java.util.Objects.requireNonNull;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.TableRow;
import io.myolake.lakehouse.internal.JobAnswers;
import io.myolake.lakehouse.write.Change;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.iceberg.expressions.Expressions;
import org.jspecify.annotations.Nullable;

/**
 * What the live job must know of the names of mended recordings. A recording that was removed or
 * changed keeps its old frames out by their series, so the same file can still be run again: under
 * the next series that is free.
 */
public record MendedNames(Map<RecordingId, Name> names) {
  public static final MendedNames NONE = new MendedNames(Map.of());

  /** What becomes of frames that still come. */
  public enum State {
    /** They are stored, and wait for reprocessing. */
    STORED,
    /** They go to rejects with their bytes. */
    RETIRED,
    /** They leave a row in rejects without their bytes. */
    REMOVED
  }

  /**
   * A row of mended_names.
   *
   * @param series null for any
   * @param mending null unless it holds only while that change is under way
   */
  public record Row(RecordingId id, State state, @Nullable Long series, @Nullable String mending) {
    private static Row of(TableRow row) {
      return new Row(
          row.id(),
          State.valueOf(row.text("state").toUpperCase(Locale.ROOT)),
          row.optional("series", Long.class),
          row.optional("mending", String.class));
    }

    public void addTo(Change change) {
      change
          .row(id.study(), id.subject())
          .with("session", id.session())
          .with("recording", id.name())
          .with("state", state.name().toLowerCase(Locale.ROOT))
          .with("series", series)
          .with("mending", mending)
          .add();
    }

    /** What the job says once it has taken this row on. */
    public String answer() {
      return mending + "/" + id.subjectKey();
    }
  }

  /** The rows of one name. */
  public record Name(List<Row> rows) {
    /** Whether a change is under way. */
    public boolean isHeld() {
      return rows.stream().anyMatch(row -> row.mending != null);
    }

    /** Whether mending has left a recording under it. */
    public boolean isStored() {
      return rows.stream().anyMatch(row -> row.state == State.STORED);
    }

    /** The row that keeps the frames of a series out, if any does. */
    public Optional<Row> refusal(long series) {
      return rows.stream()
          .filter(row -> row.state != State.STORED && (row.series == null || row.series == series))
          .max(Comparator.comparing(Row::state));
    }

    /** Whether a series is kept out for good. */
    public boolean isRetired(long series) {
      return rows.stream().anyMatch(row -> row.series != null && row.series == series);
    }
  }

  public static MendedNames of(Lake lake) throws IOException {
    Map<RecordingId, Name> names = new HashMap<>();
    for (TableRow row :
        lake.has(LakeTable.MENDED_NAMES)
            ? lake.rows(LakeTable.MENDED_NAMES)
            : List.<TableRow>of()) {
      names.computeIfAbsent(row.id(), id -> new Name(new ArrayList<>())).rows.add(Row.of(row));
    }
    return new MendedNames(names);
  }

  /** The series that frames get under a name, which would have had this one. */
  public long freeSeries(RecordingId id, long series) {
    Name name = names.get(id);
    long free = series;
    while (name != null && name.isRetired(free)) {
      free++;
    }
    return free;
  }

  /** Whether the frames that once stood under a name have been taken away. */
  public boolean isVacated(RecordingId id) {
    Name name = names.get(id);
    return name != null && name.rows.stream().anyMatch(row -> row.series != null);
  }

  /** The rows of the changes that are under way. */
  public List<Row> held() {
    return names.values().stream()
        .flatMap(name -> name.rows.stream())
        .filter(row -> row.mending != null)
        .toList();
  }

  /**
   * Ends all changes that are under way, whether or not they were made, and gives their names. The
   * caller has the turn to change the tables, and no swap is pending.
   */
  public static List<RecordingId> release(Lake lake) throws IOException {
    MendedNames now = of(lake);
    List<Row> held = now.held();
    List<RecordingId> ids = held.stream().map(Row::id).distinct().toList();
    if (!ids.isEmpty()) {
      Change change =
          new Change(lake, LakeTable.MENDED_NAMES)
              .drop(Expressions.notNull("mending"), List.of(), row -> true);
      // The job has ended their processing in any case.
      StoredRecording.ofSubjects(lake, ids).keySet().stream()
          .filter(Set.copyOf(ids)::contains)
          .filter(
              id ->
                  requireNonNull(now.names.get(id)).rows.stream()
                      .noneMatch(row -> row.mending == null && row.state == State.STORED))
          .forEach(id -> new Row(id, State.STORED, null, null).addTo(change));
      change.commit();
      JobAnswers.remove(lake, held.stream().map(Row::answer).distinct().toList());
    }
    return ids;
  }
}
