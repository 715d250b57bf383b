package io.myolake.jobs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.myolake.engine.internal.FrameOutput;
import io.myolake.engine.internal.HistoryChanges;
import io.myolake.engine.internal.LiveModels;
import io.myolake.engine.internal.RecordingEngine;
import io.myolake.engine.internal.batch.RowSink;
import io.myolake.engine.internal.table.RecordingTables;
import io.myolake.engine.internal.table.RejectTable;
import io.myolake.jobs.internal.RecordingEngineFormat;
import io.myolake.jobs.recording.HistoryFormat;
import io.myolake.jobs.state.CommitFormat;
import io.myolake.jobs.state.FormatSerializer;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeAddress;
import io.myolake.lakehouse.StoredFrames;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.schema.FrameTable;
import io.myolake.lakehouse.write.LakeWriter;
import io.myolake.lakehouse.write.Origin;
import io.myolake.schemas.Frame;
import io.myolake.schemas.FrameCodec;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.signal.correction.History;
import io.myolake.signal.recipe.Recipe;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What the job admits must not stop it, since it would do so again at every restart. */
@Tag("slow")
@Timeout(300)
class FrameFuzzTest {
  private static final int RECORDINGS = Integer.getInteger("fuzz.recordings", 120);
  private static final Subject SUBJECT = new Subject("s", "p");

  private final Map<RecordingId, RecordingEngine> recordings = new HashMap<>();
  private final Map<String, History> histories = new HashMap<>();
  private final List<Frame> stored = new ArrayList<>();

  private static FrameMessage message(byte[] bytes, long offset) {
    FrameMessage sent =
        FrameMessage.of(new ConsumerRecord<>("myolake.frames.s", 0, offset, null, bytes));
    return new FormatSerializer<>(new FrameMessage.Wire()).copy(sent);
  }

  /** As the job does, with a checkpoint and a restore after each frame. */
  private void process(Frame frame, Origin origin, RowSink rows) {
    RecordingEngine recording =
        recordings.computeIfAbsent(
            frame.recording().id(),
            id -> {
              rows.add(
                  RecordingTables.RECORDINGS,
                  new RecordingTables.RecordingRow(
                      frame.recording(), Recipe.defaults().id(), 0, "none"));
              return RecordingEngine.begin(frame, Recipe.defaults());
            });
    FrameOutput output =
        new FrameOutput(rows, origin.time(), new HistoryChanges(histories::get), LiveModels.NONE);
    boolean known = recording.has(frame);
    recording.accept(frame, output);
    if (!known && recording.has(frame) && Subject.of(frame.recording().id()).equals(SUBJECT)) {
      FrameTable.store(frame, origin, stored.size(), rows);
      stored.add(frame);
    }
    if (origin.offset() % 3 == 0) {
      recording.stopWaiting(output);
    }
    recordings.put(
        frame.recording().id(),
        new FormatSerializer<>(new RecordingEngineFormat()).copy(recording));
    output
        .histories()
        .changed()
        .forEach(
            (key, history) ->
                histories.put(key, new FormatSerializer<>(new HistoryFormat()).copy(history)));
  }

  @Test
  void whateverIsAdmittedIsProcessedCheckpointedAndStored(@TempDir Path folder) throws Exception {
    LakeAddress address = LakeAddress.of(folder);
    LiveJob.prepare(address, Recipe.defaults());
    long offset = 0;
    int refused = 0;
    try (Lake lake = Lake.open(address);
        LakeWriter writer = new LakeWriter(lake, 256 << 20)) {
      for (int seed = 0; seed < RECORDINGS; seed++) {
        recordings.clear();
        for (byte[] bytes :
            new WildFrames(seed * 0x9E3779B97F4A7C15L).recording(SUBJECT.name(), "day" + seed)) {
          FrameMessage message = message(bytes, offset++);
          Origin origin = message.origin("kafka");
          try {
            process(message.frame(), origin, writer.sink(origin));
          } catch (FrameMessage.Refused e) {
            writer
                .sink(origin)
                .add(
                    RejectTable.TABLE,
                    RejectTable.Row.of(null, origin.time(), message.rejected(e.getMessage())));
            refused++;
          } catch (RuntimeException e) {
            throw new AssertionError("Recording " + seed + " stops the job", e);
          }
        }
      }
      new FormatSerializer<>(new CommitFormat()).copy(writer.prepare()).publish(lake);

      List<Frame> read = new ArrayList<>();
      StoredFrames.replay(lake, SUBJECT, 0, each -> read.add(each.frame()));
      assertThat(read).hasSameSizeAs(stored).hasSizeGreaterThan(RECORDINGS);
      for (int i = 0; i < read.size(); i++) {
        assertThat(read.get(i).equals(stored.get(i))).as("frame %d is read back", i).isTrue();
      }
    }
    assertThat(refused).isGreaterThan(RECORDINGS / 10);
  }

  @Test
  void aTextThatNoCheckpointCanHoldIsRefusedByNameAndStillDecodes() throws Exception {
    Recording recording =
        new Recording(
            new RecordingId("s", "p", "1", "r"),
            Study.START,
            true,
            null,
            "x".repeat(70_000),
            false,
            null,
            Map.of());
    byte[] bytes = FrameCodec.encode(new Frame(recording, 1, 0, true, List.of(), List.of()));

    assertThatThrownBy(() -> message(bytes, 0).frame())
        .hasMessage(
            "Invalid placement of 70000 bytes: the limit is 65535. Fix it, and send the recording again");
    // Stored frames and spools take this way, and may hold such a text.
    assertThat(FrameCodec.decode(bytes).recording()).isEqualTo(recording);
  }
}
