package io.myolake.jobs;

import static java.util.Objects.requireNonNull;

import io.myolake.jobs.recording.KnownRecipes;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.upkeep.Withdrawal;
import io.myolake.lakehouse.write.Commit;
import io.myolake.lakehouse.write.LakeWriter;
import io.myolake.lakehouse.write.Origin;
import io.myolake.lakehouse.write.Rows;
import io.myolake.schemas.Frame;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.Reject;
import io.myolake.schemas.Topics;
import io.myolake.training.Roster;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import org.apache.flink.api.common.TaskInfo;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.runtime.checkpoint.CheckpointOptions;
import org.apache.flink.runtime.state.CheckpointStreamFactory;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.runtime.state.SnapshotResult;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.operators.OperatorSnapshotFutures;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.jspecify.annotations.Nullable;

/**
 * Takes each subject's messages through their recordings' state and into data files.
 *
 * <p>It has no timers. Its rows follow from the messages alone, so a replay gives the same rows for
 * the same offsets, which is what lets the tables drop them by offset.
 */
final class SubjectOperator extends AbstractStreamOperator<Commit>
    implements OneInputStreamOperator<Message, Commit> {
  private static final long serialVersionUID = 1L;

  /** Rows may take one part in this many of the heap, in all slots together, and so may state. */
  private static final int HEAP_SHARE = 4;

  private final Wiring wiring;
  private final String recipe;
  private transient @Nullable Lake lake;
  private transient LakeWriter writer;

  /** Done when the files of all commits so far are written. */
  private transient Future<Void> written;

  private transient SubjectState state;
  private transient Roster roster;
  private transient @Nullable LiveTopic live;

  /** The keys of the subjects whose frames are refused. */
  private transient Set<String> withdrawn;

  private transient CatchUp catchUp;

  SubjectOperator(Wiring wiring, String recipe) {
    this.wiring = wiring;
    this.recipe = recipe;
  }

  @Override
  public void open() throws Exception {
    super.open();
    lake = Lake.open(wiring.lake());
    int slots =
        Math.min(
            getRuntimeContext().getTaskInfo().getNumberOfParallelSubtasks(),
            getRuntimeContext()
                .getTaskManagerRuntimeInfo()
                .getConfiguration()
                .get(TaskManagerOptions.NUM_TASK_SLOTS));
    long share = Runtime.getRuntime().maxMemory() / HEAP_SHARE / slots;
    writer = new LakeWriter(lake, share);
    written = CompletableFuture.completedFuture(null);
    state = new SubjectState(getRuntimeContext(), this, share);
    roster = new Roster(lake);
    roster.refresh();
    live = new LiveTopic(wiring, roster);
    catchUp = new CatchUp(lake, state, KnownRecipes.of(recipe), writer.nowhere(), live.silent());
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
    Origin origin = message.origin(wiring.cluster());
    Rows rows = writer.from(origin);
    if (message.lost() > 0) {
      rows.lost(Topics.study(message.topic()), message.place(), message.lost());
    }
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
      frame = message.frame();
    } catch (Message.Refused e) {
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
    catchUp.before(Subject.of(id), origin, message.since());
    Beginnings beginnings =
        new Beginnings(
            requireNonNull(lake),
            KnownRecipes.of(recipe),
            writer.had(LakeTable.RECORDINGS, origin));
    LiveTopic topic = requireNonNull(live);
    state
        .accept(
            frame,
            origin,
            beginnings,
            rows,
            writer.had(LakeTable.FEATURES, origin) ? topic.silent() : topic.of(frame, origin))
        .ifPresent(refusal -> rows.reject(id, message.rejected(refusal)));
  }

  @Override
  public void prepareSnapshotPreBarrier(long checkpoint) throws Exception {
    state.flush();
    roster.refresh();
    LakeWriter.Sealed sealed = writer.seal();
    written = sealed.written();
    if (!sealed.commit().isEmpty()) {
      output.collect(new StreamRecord<>(sealed.commit()));
    }
  }

  /**
   * Frames go on while the files are written, and the checkpoint that publishes them waits instead.
   */
  @Override
  public OperatorSnapshotFutures snapshotState(
      long checkpoint, long time, CheckpointOptions options, CheckpointStreamFactory streams)
      throws Exception {
    OperatorSnapshotFutures parts = super.snapshotState(checkpoint, time, options, streams);
    Future<Void> files = written;
    // The operator has no raw state, so that part is free.
    parts.setOperatorStateRawFuture(
        new FutureTask<>(
            () -> {
              files.get();
              return SnapshotResult.empty();
            }));
    return parts;
  }

  @Override
  public void close() throws Exception {
    super.close();
    if (writer != null) {
      writer.close();
    }
    if (live != null) {
      live.close();
    }
    if (lake != null) {
      lake.close();
    }
  }
}
