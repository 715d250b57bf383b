package io.myolake.engine.internal;

import io.myolake.engine.internal.batch.RowSink;
import io.myolake.engine.internal.batch.TableSpec;
import io.myolake.engine.internal.table.PredictionTable;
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

  /**
   * That of a further recipe, which gives only the rows that name their recipe, and learns apart.
   */
  FrameOutput ofOtherRecipe(String recipe) {
    RowSink named =
        new RowSink() {
          @Override
          public <R> void add(TableSpec<R> table, R row) {
            if (table.source() == TableSpec.Source.DERIVED_BY_RECIPE
                || row instanceof PredictionTable.Row
                || row instanceof RejectTable.Row) {
              rows.add(table, row);
            }
          }
        };
    return new FrameOutput(named, arrival, histories.ofOtherRecipe(recipe), models);
  }
}
