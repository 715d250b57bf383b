package io.myolake.lakehouse;

import io.myolake.lakehouse.internal.FrameRows;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.internal.RecordingFacts;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.iceberg.expressions.Expression;
import org.apache.iceberg.expressions.Expressions;
import org.jspecify.annotations.Nullable;

/**
 * What the lake holds of a recording.
 *
 * @param recipe the id of its current one
 * @param arrival its place among its subject's recordings, in the order in which they reached the
 *     job
 * @param basis a digest of what correction had seen before it
 * @param totals one for each stream; none until the recording has been processed to its end
 * @param ended whether its last frame is stored, and processed or noted as late
 */
public record StoredRecording(
    Recording recording,
    String recipe,
    long arrival,
    String basis,
    List<Totals> totals,
    boolean ended) {
  /**
   * The counts of one stream.
   *
   * @param samples stored for each channel
   * @param missing in all channels
   * @param mains in Hz, as given or found
   */
  public record Totals(
      String stream,
      Instant end,
      long samples,
      long missing,
      long windows,
      @Nullable Integer mains) {}

  /** The recordings of the subjects to whom the given ones belong, and perhaps of others. */
  public static Map<RecordingId, StoredRecording> ofSubjects(Lake lake, Collection<RecordingId> ids)
      throws IOException {
    return read(
        lake,
        Expressions.and(
            Expressions.in("study", ids.stream().map(RecordingId::study).distinct().toList()),
            Expressions.in("subject", ids.stream().map(RecordingId::subject).distinct().toList())));
  }

  /** The recordings of the subjects who have a name, in any study. */
  public static Collection<StoredRecording> ofSubjectsNamed(Lake lake, String name)
      throws IOException {
    return read(lake, Expressions.equal("subject", name)).values();
  }

  /** The recordings of all subjects. */
  public static Map<RecordingId, StoredRecording> all(Lake lake) throws IOException {
    return read(lake, Expressions.alwaysTrue());
  }

  private static Map<RecordingId, StoredRecording> read(Lake lake, Expression filter)
      throws IOException {
    Map<RecordingId, List<Totals>> totals = new HashMap<>();
    for (TableRow row : lake.rows(LakeTable.TOTALS, filter)) {
      totals
          .computeIfAbsent(row.id(), id -> new ArrayList<>())
          .add(
              new Totals(
                  row.text("stream"),
                  row.time("end_time"),
                  row.whole("samples"),
                  row.whole("missing"),
                  row.whole("windows"),
                  row.optional("mains", Integer.class)));
    }
    Set<RecordingId> ended = new HashSet<>(totals.keySet());
    lake.rows(LakeTable.LATE_FRAMES, Expressions.and(filter, Expressions.equal("last", true)))
        .forEach(row -> ended.add(row.id()));
    Map<RecordingId, StoredRecording> stored = new HashMap<>();
    for (TableRow row : lake.rows(LakeTable.RECORDINGS, filter)) {
      stored.put(
          row.id(),
          new StoredRecording(
              recording(row),
              row.text("recipe"),
              row.whole("arrival"),
              row.text("basis"),
              List.copyOf(totals.getOrDefault(row.id(), List.of())),
              ended.contains(row.id())));
    }
    return stored;
  }

  private static Recording recording(TableRow row) {
    Recording recording = FrameRows.recording(row, "start_time");
    String excluded = row.optional("excluded", String.class);
    recording =
        excluded == null ? recording : recording.withAttribute(RecordingFacts.EXCLUDED, excluded);
    return row.optional("other_recipes", List.class) == null
        ? recording
        : RecordingFacts.withOtherRecipes(recording, row.list("other_recipes", String.class));
  }

  /** Whether it is left out of correction, new datasets and the views of current rows. */
  public boolean isExcluded() {
    return RecordingFacts.isExcluded(recording);
  }

  /** Its names. */
  public RecordingId id() {
    return recording.id();
  }

  /** Whether all its frames and windows are committed. */
  public boolean isWhole() {
    return !totals.isEmpty();
  }
}
