package io.myolake.jobs;

import io.myolake.jobs.recording.Histories;
import io.myolake.jobs.recording.HistoryFormat;
import io.myolake.jobs.recording.KnownRecipes;
import io.myolake.jobs.recording.Output;
import io.myolake.jobs.recording.RecordingFormat;
import io.myolake.jobs.recording.RecordingState;
import io.myolake.jobs.state.FormatSerializer;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.write.Commit;
import io.myolake.lakehouse.write.LakeWriter;
import io.myolake.lakehouse.write.Origin;
import io.myolake.lakehouse.write.Rows;
import io.myolake.schemas.Frame;
import io.myolake.schemas.FrameCodec;
import io.myolake.schemas.InvalidFrameException;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.Topics;
import io.myolake.signal.correction.History;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.typeutils.base.LongSerializer;
import org.apache.flink.api.common.typeutils.base.StringSerializer;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.jspecify.annotations.Nullable;

/**
 * Takes each subject's messages through their recordings' state and into data files.
 *
 * <p>It has no timers and reads no clock. Its rows follow from the messages alone, so a replay
 * gives the same rows for the same offsets, which is what lets the tables drop them by offset.
 */
final class SubjectOperator extends AbstractStreamOperator<Commit>
    implements OneInputStreamOperator<Message, Commit> {
  private static final long serialVersionUID = 1L;
  private static final long BUFFER_BYTES = 48 << 20;

  /** How long frames wait for a missing one, by the timestamps of the subject's later messages. */
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  private final String folder;
  private final String cluster;
  private final String recipe;
  private transient @Nullable Lake lake;
  private transient LakeWriter writer;
  private transient MapState<String, RecordingState> recordings;

  /** What correction knows of the subject, which outlives recordings. */
  private transient MapState<String, History> histories;

  /** The recordings with frames that wait, and since when. */
  private transient MapState<String, Long> waiting;

  SubjectOperator(String folder, String cluster, String recipe) {
    this.folder = folder;
    this.cluster = cluster;
    this.recipe = recipe;
  }

  @Override
  public void open() throws Exception {
    super.open();
    lake = Lake.open(Path.of(folder));
    writer = new LakeWriter(lake, BUFFER_BYTES);
    recordings =
        getRuntimeContext()
            .getMapState(
                new MapStateDescriptor<>(
                    "recordings",
                    StringSerializer.INSTANCE,
                    new FormatSerializer<>(new RecordingFormat())));
    histories =
        getRuntimeContext()
            .getMapState(
                new MapStateDescriptor<>(
                    "histories",
                    StringSerializer.INSTANCE,
                    new FormatSerializer<>(new HistoryFormat())));
    waiting =
        getRuntimeContext()
            .getMapState(
                new MapStateDescriptor<>(
                    "waiting", StringSerializer.INSTANCE, LongSerializer.INSTANCE));
  }

  @Override
  public void processElement(StreamRecord<Message> element) throws Exception {
    Message message = element.getValue();
    Origin origin = message.origin(cluster);
    Rows rows = writer.from(origin);
    Frame frame;
    try {
      frame = FrameCodec.decode(message.bytes());
    } catch (InvalidFrameException e) {
      rows.reject(null, message.rejected(String.valueOf(e.getMessage())));
      return;
    }
    RecordingId id = frame.recording().id();
    if (!message.topic().equals(Topics.frames(id.study()))) {
      rows.reject(
          id,
          message.rejected(
              "Invalid topic: frames of this study belong in " + Topics.frames(id.study())));
      return;
    }
    String key = id.session().length() + ":" + id.session() + "/" + id.name();
    RecordingState recording = recordings.get(key);
    if (recording == null) {
      recording = RecordingState.begin(frame, KnownRecipes.of(recipe), rows);
    }
    Output results = new Output(rows, new Histories(histories));
    recording
        .accept(frame, results)
        .ifPresent(refusal -> rows.reject(id, message.rejected(refusal)));
    recordings.put(key, recording);
    if (!recording.isWaiting()) {
      waiting.remove(key);
    } else if (!waiting.contains(key)) {
      waiting.put(key, origin.time().toEpochMilli());
    }
    stopWaiting(origin.time().minus(PATIENCE).toEpochMilli(), results);
    results.histories().save();
  }

  private void stopWaiting(long since, Output results) throws Exception {
    if (waiting.isEmpty()) {
      return;
    }
    Set<String> overdue = new TreeSet<>();
    for (Map.Entry<String, Long> entry : waiting.entries()) {
      if (entry.getValue() < since) {
        overdue.add(entry.getKey());
      }
    }
    for (String key : overdue) {
      RecordingState recording = recordings.get(key);
      recording.stopWaiting(results);
      recordings.put(key, recording);
      waiting.remove(key);
    }
  }

  @Override
  public void prepareSnapshotPreBarrier(long checkpoint) {
    Commit commit = writer.prepare();
    if (!commit.isEmpty()) {
      output.collect(new StreamRecord<>(commit));
    }
  }

  @Override
  public void close() throws Exception {
    super.close();
    if (lake != null) {
      lake.close();
    }
  }
}
