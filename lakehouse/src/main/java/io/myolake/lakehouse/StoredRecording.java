package io.myolake.lakehouse;

import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.expressions.Expression;
import org.apache.iceberg.expressions.Expressions;
import org.jspecify.annotations.Nullable;

/**
 * What the lake holds of a recording.
 *
 * @param totals one for each stream; none until the recording has been processed to its end
 */
public record StoredRecording(Recording recording, String recipe, List<Totals> totals) {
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
    Expression filter =
        Expressions.and(
            Expressions.in("study", ids.stream().map(RecordingId::study).distinct().toList()),
            Expressions.in("subject", ids.stream().map(RecordingId::subject).distinct().toList()));
    Map<RecordingId, List<Totals>> totals = new HashMap<>();
    lake.read(
        LakeTable.TOTALS,
        filter,
        row ->
            totals
                .computeIfAbsent(idOf(row), id -> new ArrayList<>())
                .add(
                    new Totals(
                        (String) row.getField("stream"),
                        ((OffsetDateTime) row.getField("end_time")).toInstant(),
                        (Long) row.getField("samples"),
                        (Long) row.getField("missing"),
                        (Long) row.getField("windows"),
                        (Integer) row.getField("mains"))));
    Map<RecordingId, StoredRecording> stored = new HashMap<>();
    lake.read(
        LakeTable.RECORDINGS,
        filter,
        row -> {
          RecordingId id = idOf(row);
          stored.put(
              id,
              new StoredRecording(
                  new Recording(
                      id,
                      ((OffsetDateTime) row.getField("start_time")).toInstant(),
                      (Boolean) row.getField("start_known"),
                      (String) row.getField("device"),
                      (String) row.getField("placement"),
                      (Boolean) row.getField("reference"),
                      (String) row.getField("content"),
                      texts(row.getField("attributes"))),
                  (String) row.getField("recipe"),
                  List.copyOf(totals.getOrDefault(id, List.of()))));
        });
    return stored;
  }

  /** Whether all its frames and windows are committed. */
  public boolean isWhole() {
    return !totals.isEmpty();
  }

  private static Map<String, String> texts(Object map) {
    Map<String, String> texts = new HashMap<>();
    ((Map<?, ?>) map).forEach((key, value) -> texts.put(key.toString(), value.toString()));
    return texts;
  }

  private static RecordingId idOf(Record row) {
    return new RecordingId(
        (String) row.getField("study"),
        (String) row.getField("subject"),
        (String) row.getField("session"),
        (String) row.getField("recording"));
  }
}
