package io.myolake.jobs.recording;

import io.myolake.engine.internal.FrameOutput;
import io.myolake.engine.internal.LiveModels;
import io.myolake.engine.internal.WindowModel;
import io.myolake.engine.internal.table.CorrectedWindow;
import io.myolake.engine.internal.table.PredictionTable;
import io.myolake.jobs.internal.PromotedModels;
import io.myolake.lakehouse.write.ArmPose;
import io.myolake.lakehouse.write.PredictionRow;
import io.myolake.lakehouse.write.Rows;
import io.myolake.lakehouse.write.WindowRow;
import io.myolake.schemas.RecordingId;
import io.myolake.signal.pose.Pose;
import io.myolake.signal.window.FeatureWindow;
import java.util.List;

/**
 * Where processing a message puts its results: rows, what correction learns of the subject, and
 * predictions.
 *
 * @deprecated processing has moved to the module engine. Store recordings with {@code
 *     io.myolake.runtime.StudyHome}
 */
@Deprecated
public record Output(Rows rows, Histories histories, Predicting predicting) {
  FrameOutput forEngine() {
    return rows.output(
        histories.changes,
        new LiveModels() {
          @Override
          public List<WindowModel> of(RecordingId id) {
            return PromotedModels.of(predicting.models(id));
          }

          @Override
          public void tell(CorrectedWindow window, List<PredictionTable.Row> predictions) {
            predicting.tell(
                row(window),
                predictions.stream()
                    .map(
                        own ->
                            new PredictionRow(
                                own.name(),
                                own.model(),
                                own.voted(),
                                own.raw(),
                                own.values(),
                                own.confidence(),
                                own.rejected()))
                    .toList());
          }
        });
  }

  private static WindowRow row(CorrectedWindow window) {
    FeatureWindow plain = window.plain();
    Pose pose = window.pose();
    return new WindowRow(
        window.at().id(),
        window.at().stream().name(),
        window.at().recipe(),
        plain.firstSample(),
        window.start(),
        window.end(),
        plain.label(),
        plain.position(),
        pose == null ? null : new ArmPose(pose.elevation(), pose.roll(), pose.height()),
        plain.excitation(),
        window.flags(),
        window.channelFlags(),
        window.plainColumns(),
        window.correctedColumns(),
        window.corrected().correction(),
        window.corrected().blend());
  }
}
