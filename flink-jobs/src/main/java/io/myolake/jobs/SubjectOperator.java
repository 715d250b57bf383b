package io.myolake.jobs;

import static java.util.Objects.requireNonNull;

import io.myolake.engine.internal.SubjectEngine;
import io.myolake.engine.internal.batch.RowSink;
import io.myolake.engine.internal.table.RejectTable;
import io.myolake.jobs.recording.KnownRecipes;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.schema.FrameTable;
import io.myolake.lakehouse.upkeep.Withdrawal;
import io.myolake.lakehouse.write.Commit;
import io.myolake.lakehouse.write.LakeWriter;
import io.myolake.lakehouse.write.Origin;
import io.myolake.schemas.Frame;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.Topics;
import io.myolake.training.Roster;
import java.time.Instant;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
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
 * Takes each subject's messages through the engine and into data files.
 *
 * <p>It has no timers. Its rows follow from the messages alone, so a replay gives the same rows for
 * the same offsets, which is what lets the tables drop them by offset.
 */
final class SubjectOperator extends AbstractStreamOperator<Commit>
    implements OneInputStreamOperator<FrameMessage, Commit> {
  private static final long serialVersionUID = 1L;

  /** Rows may take one part in this many of the heap, in all slots together, and so may state. */
  private static final int HEAP_SHARE = 4;

  private final Wiring wiring;
  private final String recipe;
  private transient @Nullable Lake lake;
  private transient LakeWriter writer;

  /** Done when the files of all commits so far are written. */
  private transient Future<Void> written;

  private transient KeyedSubjectState state;
  private transient SubjectEngine engine;
  private transient Roster roster;
  private transient @Nullable LiveTopic live;

  /** The keys of the subjects whose frames are refused. */
  private transient Set<String> withdrawn;

  private transient StateRecovery recovery;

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
    state = new KeyedSubjectState(getRuntimeContext(), this, share);
    engine = new SubjectEngine(state.subject);
    roster = new Roster(lake);
    roster.refresh();
    live = new LiveTopic(wiring, roster);
    recovery = new StateRecovery(lake, state, KnownRecipes.of(recipe), live.silent());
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
  public void processElement(StreamRecord<FrameMessage> element) throws Exception {
    FrameMessage message = element.getValue();
    Origin origin = message.origin(wiring.cluster());
    RowSink rows = writer.sink(origin);
    Frame frame = admit(message, origin.time(), reject -> rows.add(RejectTable.TABLE, reject));
    if (frame == null) {
      return;
    }
    RecordingId id = frame.recording().id();
    recovery.before(Subject.of(id), origin, message.since());
    LiveTopic topic = requireNonNull(live);
    SubjectEngine.Verdict verdict =
        engine.accept(
            frame,
            origin.time(),
            new StartLookup(
                requireNonNull(lake),
                KnownRecipes.of(recipe),
                writer.had(LakeTable.RECORDINGS, origin)),
            rows,
            writer.had(LakeTable.FEATURES, origin) ? topic.silent() : topic.of(frame, origin));
    verdict.number().ifPresent(number -> FrameTable.store(frame, origin, number, rows));
    verdict
        .refusal()
        .ifPresent(
            reason ->
                rows.add(
                    RejectTable.TABLE,
                    RejectTable.Row.of(id, origin.time(), message.rejected(reason))));
  }

  /** The frame in a message, or null if the message is rejected. */
  private @Nullable Frame admit(
      FrameMessage message, Instant arrival, Consumer<RejectTable.Row> rejects) {
    if (message.lost() > 0) {
      rejects.accept(
          RejectTable.Row.lost(
              Topics.study(message.topic()), arrival, message.place(), message.lost()));
    }
    Subject subject = message.key().isEmpty() ? null : Subject.ofKey(message.key());
    if (subject != null && withdrawn.contains(message.key())) {
      rejects.accept(
          RejectTable.Row.dropped(
              subject.study(),
              arrival,
              message.place(),
              "Its subject has been withdrawn, so nothing of it is kept"));
      return null;
    }
    try {
      Frame frame = message.frame();
      RecordingId id = frame.recording().id();
      if (message.topic().equals(Topics.frames(id.study()))) {
        return frame;
      }
      rejects.accept(
          RejectTable.Row.of(
              id,
              arrival,
              message.rejected(
                  "Invalid topic: frames of this study belong in " + Topics.frames(id.study()))));
    } catch (FrameMessage.Refused e) {
      // Under its subject where that can be read, so that a withdrawal finds it.
      rejects.accept(
          new RejectTable.Row(
              subject == null ? null : subject.study(),
              subject == null ? null : subject.name(),
              null,
              arrival,
              null,
              message.rejected(String.valueOf(e.getMessage()))));
    }
    return null;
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
