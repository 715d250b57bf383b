package io.myolake.jobs.reprocess.internal;

import io.myolake.engine.internal.FrameOutput;
import io.myolake.engine.internal.HistoryChanges;
import io.myolake.engine.internal.LiveModels;
import io.myolake.engine.internal.RecordingEngine;
import io.myolake.engine.internal.batch.RowSink;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.schemas.Block;
import io.myolake.schemas.Frame;
import io.myolake.schemas.RecordingId;
import io.myolake.signal.recipe.CorrectionMode;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * Takes a series' stored frames through the engine under one recipe, from its first recording on.
 */
public final class SeriesReplay {
  private final Lake lake;
  private final RecordingFrames frames;
  private final Recipe recipe;
  private BiFunction<RecordingId, Block, Block> edit = (id, block) -> block;
  private Consumer<StoredRecording> done = recording -> {};
  private boolean toTheEnd;
  private boolean learns;

  public SeriesReplay(Lake lake, RecordingFrames frames, Recipe recipe) {
    this.lake = lake;
    this.frames = frames;
    this.recipe = recipe;
    learns = recipe.correction() != CorrectionMode.NONE;
  }

  /** Changes each block before the engine gets it. */
  public SeriesReplay editing(BiFunction<RecordingId, Block, Block> change) {
    edit = change;
    return this;
  }

  /** Tells of each wanted recording once it has given its rows. */
  SeriesReplay telling(Consumer<StoredRecording> listener) {
    done = listener;
    return this;
  }

  /** Lets correction learn from the recordings after the wanted ones too. */
  SeriesReplay toTheEnd() {
    toTheEnd = true;
    learns = true;
    return this;
  }

  /** Takes only the wanted recordings, for rows that owe nothing to correction. */
  SeriesReplay withoutLearning() {
    learns = false;
    return this;
  }

  /**
   * Gives what correction has learned.
   *
   * @param series in the order of {@link ReplayOrder}
   * @param rows is asked once for each wanted recording, before its rows
   */
  public HistoryChanges run(
      List<StoredRecording> series,
      Predicate<StoredRecording> wanted,
      Function<StoredRecording, RowSink> rows)
      throws IOException {
    boolean twice = learns && recipe.correction() == CorrectionMode.SESSION;
    HistoryChanges histories =
        twice ? HistoryChanges.forWholeSessions() : new HistoryChanges(key -> null);
    Map<String, Integer> lastOfSession = new HashMap<>();
    Map<String, Integer> lastWanted = new HashMap<>();
    for (int i = 0; i < series.size(); i++) {
      lastOfSession.put(series.get(i).id().session(), i);
      if (wanted.test(series.get(i))) {
        lastWanted.put(series.get(i).id().session(), i);
      }
    }
    int last =
        toTheEnd
            ? series.size() - 1
            : lastWanted.keySet().stream()
                .mapToInt(session -> (twice ? lastOfSession : lastWanted).getOrDefault(session, -1))
                .max()
                .orElse(-1);
    for (int i = 0; twice && i <= last; i++) {
      String session = series.get(i).id().session();
      replay(series.get(i), histories, RowSink.NONE);
      if (lastOfSession.getOrDefault(session, -1) == i) {
        histories.endSession(session);
      }
    }
    histories.rewind();
    for (int i = 0; i <= last; i++) {
      StoredRecording each = series.get(i);
      if (wanted.test(each)) {
        replay(each, histories, rows.apply(each));
        done.accept(each);
      } else if (twice ? i < lastWanted.getOrDefault(each.id().session(), -1) : learns) {
        replay(each, histories, RowSink.NONE);
      }
    }
    return histories;
  }

  private void replay(StoredRecording recording, HistoryChanges histories, RowSink rows)
      throws IOException {
    Map<RecordingId, RecordingEngine> state = new HashMap<>();
    LostEnd end = new LostEnd(recording);
    BiConsumer<Frame, Instant> process =
        (was, arrival) -> {
          Frame frame =
              new Frame(
                  was.recording().withReference(recording.recording().reference()),
                  was.series(),
                  was.sequence(),
                  was.last(),
                  was.blocks().stream().map(block -> edit.apply(recording.id(), block)).toList(),
                  was.rejects());
          FrameOutput output = new FrameOutput(rows, arrival, histories, LiveModels.NONE);
          RecordingEngine own =
              state.computeIfAbsent(recording.id(), id -> RecordingEngine.begin(frame, recipe));
          own.accept(frame, output)
              .ifPresent(
                  refusal ->
                      output.unprocessed(
                          recording.id(), "frame " + frame.sequence(), recipe.id(), refusal));
          // The frames come in order, so one that is missing will not follow.
          own.stopWaiting(output);
        };
    frames.read(
        recording.id(),
        stored -> {
          end.saw(stored);
          process.accept(stored.frame(), stored.origin().time());
        });
    end.standIn(lake).ifPresent(frame -> process.accept(frame, end.arrival()));
  }
}
