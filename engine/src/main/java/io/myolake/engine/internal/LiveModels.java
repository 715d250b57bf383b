package io.myolake.engine.internal;

import io.myolake.engine.internal.table.CorrectedWindow;
import io.myolake.engine.internal.table.PredictionTable;
import io.myolake.schemas.RecordingId;
import java.util.List;

/** The models that a recording's windows are given to, and who hears of each window at once. */
public interface LiveModels {
  /** No models, and nobody. */
  LiveModels NONE = id -> List.of();

  /** Those of the recording's subject. */
  List<WindowModel> of(RecordingId id);

  /** Takes a window with its predictions, if it has any, before it is committed. */
  default void tell(CorrectedWindow window, List<PredictionTable.Row> predictions) {}
}
