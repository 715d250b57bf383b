package io.myolake.jobs.recording;

import io.myolake.lakehouse.write.PredictionRow;
import io.myolake.lakehouse.write.WindowRow;
import io.myolake.schemas.RecordingId;
import io.myolake.training.Roster;
import java.util.List;

/**
 * The models that a recording's windows are given to, and who hears their answers at once.
 *
 * @deprecated processing has moved to the module engine. Store recordings with {@code
 *     io.myolake.runtime.StudyHome}
 */
@Deprecated
public interface Predicting {
  /** No models. */
  Predicting NONE =
      new Predicting() {
        @Override
        public List<Roster.Entry> models(RecordingId id) {
          return List.of();
        }

        @Override
        public void tell(WindowRow window, List<PredictionRow> predictions) {}
      };

  /** Those of the recording's subject. */
  List<Roster.Entry> models(RecordingId id);

  /** Passes a window on with its answers, if it has any, before it is committed. */
  void tell(WindowRow window, List<PredictionRow> predictions);
}
