package io.myolake.engine.internal;

import io.myolake.engine.internal.batch.RowSink;
import io.myolake.engine.internal.table.RejectTable;
import io.myolake.schemas.RecordingId;
import java.time.Instant;

/**
 * Where processing a frame puts its results.
 *
 * @param arrival the time of the frame's message, which rows of rejects carry
 */
public record FrameOutput(
    RowSink rows, Instant arrival, HistoryChanges histories, LiveModels models) {
  /** Says why stored samples could not be processed under a recipe. */
  public void unprocessed(RecordingId id, String place, String recipe, String reason) {
    rows.add(RejectTable.TABLE, RejectTable.Row.unprocessed(id, arrival, recipe, place, reason));
  }
}
