package io.myolake.jobs;

import io.myolake.engine.internal.LiveModels;
import io.myolake.engine.internal.WindowModel;
import io.myolake.engine.internal.table.CorrectedWindow;
import io.myolake.engine.internal.table.PredictionTable;
import io.myolake.schemas.RecordingId;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * Gives a frame's windows to the models, and gathers those that go to the live topic. After a
 * restart some come twice there: the table is the record.
 */
final class LiveTopic implements LiveModels {
  /** The features of a frame that has waited longer in Kafka are no news. */
  static final Duration FRESH = Duration.ofMinutes(1);

  /** A frame of a file may complete thousands, and a message has a limit. */
  private static final int MOST_TOGETHER = 16;

  private final List<WindowModel> models;
  private final boolean news;
  private final LiveSender sender;
  private List<LiveSender.Told> gathered = new ArrayList<>();

  /** Windows that are no news are sent only where a model has answered. */
  LiveTopic(List<WindowModel> models, boolean news, LiveSender sender) {
    this.models = models;
    this.news = news;
    this.sender = sender;
  }

  @Override
  public List<WindowModel> of(RecordingId id) {
    return models;
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // The windows of a block share their context.
  public void tell(CorrectedWindow window, List<PredictionTable.Row> predictions) {
    if (news || !predictions.isEmpty()) {
      if (gathered.size() == MOST_TOGETHER
          || (!gathered.isEmpty() && gathered.get(0).window().at() != window.at())) {
        send();
      }
      gathered.add(new LiveSender.Told(window, predictions));
    }
  }

  /** Comes after the frame. */
  void send() {
    if (!gathered.isEmpty()) {
      sender.send(gathered);
      gathered = new ArrayList<>();
    }
  }
}
