package io.myolake.jobs;

import static java.util.Objects.requireNonNull;

import io.myolake.jobs.recording.Histories;
import io.myolake.jobs.recording.KnownRecipes;
import io.myolake.jobs.recording.Output;
import io.myolake.jobs.recording.RecordingState;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.upkeep.Withdrawal;
import io.myolake.lakehouse.write.Commit;
import io.myolake.lakehouse.write.LakeWriter;
import io.myolake.lakehouse.write.Origin;
import io.myolake.lakehouse.write.Rows;
import io.myolake.schemas.Frame;
import io.myolake.schemas.FrameCodec;
import io.myolake.schemas.InvalidFrameException;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.Reject;
import io.myolake.schemas.Topics;
import io.myolake.training.Roster;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.flink.api.common.TaskInfo;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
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
  private final Map<String, String> kafka;
  private final String cluster;
  private final String recipe;
  private transient @Nullable Lake lake;
  private transient LakeWriter writer;
  private transient SubjectState state;
  private transient Roster roster;
  private transient @Nullable LiveTopic live;

  /** The keys of the subjects whose frames are refused. */
  private transient Set<String> withdrawn;

  SubjectOperator(String folder, Map<String, String> kafka, String cluster, String recipe) {
    this.kafka = kafka;
    this.folder = folder;
    this.cluster = cluster;
    this.recipe = recipe;
  }

  @Override
  public void open() throws Exception {
    super.open();
    lake = Lake.open(Path.of(folder));
    writer = new LakeWriter(lake, BUFFER_BYTES);
    state = new SubjectState(getRuntimeContext());
    roster = new Roster(lake);
    roster.refresh();
    live = new LiveTopic(kafka, roster);
    withdrawn = new HashSet<>();
    for (Withdrawal withdrawal : Withdrawal.all(lake)) {
      forget(withdrawal.subject().key());
    }
  }

  private void forget(String key) {
    withdrawn.add(key);
    TaskInfo task = getRuntimeContext().getTaskInfo();
    if (task.getIndexOfThisSubtask()
        == KeyGroupRangeAssignment.assignKeyToParallelOperator(
            key, task.getMaxNumberOfParallelSubtasks(), task.getNumberOfParallelSubtasks())) {
      setCurrentKey(key);
      state.forget();
    }
  }

  @Override
  public void processElement(StreamRecord<Message> element) throws Exception {
    Message message = element.getValue();
    Origin origin = message.origin(cluster);
    Rows rows = writer.from(origin);
    Subject subject = message.key().isEmpty() ? null : Subject.ofKey(message.key());
    if (subject != null && withdrawn.contains(message.key())) {
      rows.reject(
          subject.study(),
          null,
          new Reject(
              message.place(),
              "Its subject has been withdrawn, so nothing of it is kept",
              ByteBuffer.allocate(0)));
      return;
    }
    Frame frame;
    try {
      frame = FrameCodec.decode(message.bytes());
    } catch (InvalidFrameException e) {
      // Under its subject where that can be read, so that a withdrawal finds it.
      rows.reject(
          subject == null ? null : subject.study(),
          subject == null ? null : subject.name(),
          message.rejected(String.valueOf(e.getMessage())));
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
    RecordingState recording = state.recordings.get(key);
    if (recording == null) {
      recording = state.begin(frame, KnownRecipes.of(recipe), requireNonNull(lake), rows);
    }
    Output results = new Output(rows, new Histories(state.histories::get), requireNonNull(live));
    recording
        .accept(frame, results)
        .ifPresent(refusal -> rows.reject(id, message.rejected(refusal)));
    state.recordings.put(key, recording);
    if (!recording.isWaiting()) {
      state.waiting.remove(key);
    } else if (!state.waiting.contains(key)) {
      state.waiting.put(key, origin.time().toEpochMilli());
    }
    stopWaiting(origin.time().minus(PATIENCE).toEpochMilli(), results);
    state.histories.putAll(results.histories().changed());
  }

  private void stopWaiting(long since, Output results) throws Exception {
    if (state.waiting.isEmpty()) {
      return;
    }
    Set<String> overdue = new TreeSet<>();
    for (Map.Entry<String, Long> entry : state.waiting.entries()) {
      if (entry.getValue() < since) {
        overdue.add(entry.getKey());
      }
    }
    for (String key : overdue) {
      RecordingState recording = state.recordings.get(key);
      recording.stopWaiting(results);
      state.recordings.put(key, recording);
      state.waiting.remove(key);
    }
  }

  @Override
  public void prepareSnapshotPreBarrier(long checkpoint) throws IOException {
    roster.refresh();
    Commit commit = writer.prepare();
    if (!commit.isEmpty()) {
      output.collect(new StreamRecord<>(commit));
    }
  }

  @Override
  public void close() throws Exception {
    super.close();
    if (live != null) {
      live.close();
    }
    if (lake != null) {
      lake.close();
    }
  }
}
