package io.myolake.jobs;

import static java.util.Objects.requireNonNull;

import io.myolake.engine.internal.RecordingStart;
import io.myolake.engine.internal.SubjectEngine;
import io.myolake.engine.internal.SubjectState;
import io.myolake.engine.internal.WindowModel;
import io.myolake.engine.internal.batch.RowSink;
import io.myolake.engine.internal.table.RejectTable;
import io.myolake.jobs.recording.KnownRecipes;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.JobAnswers;
import io.myolake.lakehouse.internal.Landing;
import io.myolake.lakehouse.internal.schema.FrameTable;
import io.myolake.lakehouse.internal.study.MendedNames;
import io.myolake.lakehouse.write.Commit;
import io.myolake.lakehouse.write.LakeWriter;
import io.myolake.lakehouse.write.Origin;
import io.myolake.schemas.Frame;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.internal.live.LiveForm;
import java.io.IOException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.function.Predicate;
import org.apache.flink.api.common.TaskInfo;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.runtime.checkpoint.CheckpointException;
import org.apache.flink.runtime.checkpoint.CheckpointFailureReason;
import org.apache.flink.runtime.checkpoint.CheckpointOptions;
import org.apache.flink.runtime.state.CheckpointStreamFactory;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.runtime.state.SnapshotResult;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.operators.OperatorSnapshotFutures;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * Takes each subject's messages through the engine. It only computes: files, the catalog, models
 * and the live topic are other threads' work, and a subject who needs one of those {@link
 * WaitingSubjects waits alone}.
 *
 * <p>It has no timers. Its rows follow from the messages alone, so a replay gives the same rows for
 * the same offsets, which is what lets the tables drop them by offset.
 */
final class SubjectOperator extends AbstractStreamOperator<CommitPart>
    implements OneInputStreamOperator<FrameMessage, CommitPart> {
  private static final long serialVersionUID = 1L;

  /** Rows may take one part in this many of the heap, in all slots together, and so may state. */
  private static final int HEAP_SHARE = 4;

  private final Wiring wiring;
  private final String recipe;
  private final LiveForm form;

  /** What is to be closed, the last first. */
  private transient Deque<AutoCloseable> opened;

  private transient LakeWriter writer;
  private transient KeyedSubjectState state;
  private transient SubjectEngine engine;
  private transient MessageAdmission admission;
  private transient WaitingSubjects waiting;
  private transient LakeLookups lookups;
  private transient StateRecovery recovery;
  private transient LiveSender live;
  private transient JobMetrics counts;

  /** Each subject's promoted models, as of {@link #modelsVersion}. */
  private transient Map<String, List<WindowModel>> models;

  private transient long modelsVersion;

  private transient MendedFrames mending;

  /** The mended names that the state is in line with. */
  private transient MendedNames mended;

  /** The answers to withdrawals and mendings of which the committer is yet to hear. */
  private transient List<String> answers;

  /** What the checkpoint under way waits for; null if that cannot pass. */
  private transient @Nullable List<Future<?>> awaited;

  /** A frame on its way to the engine. */
  private record Arrival(FrameMessage message, Origin origin, Frame frame, RowSink rows) {
    RecordingId id() {
      return frame.recording().id();
    }
  }

  SubjectOperator(Wiring wiring, String recipe, LiveForm form) {
    this.wiring = wiring;
    this.recipe = recipe;
    this.form = form;
  }

  @Override
  public void open() throws Exception {
    super.open();
    opened = new ArrayDeque<>();
    Lake lake = closedLater(Lake.open(wiring.lake()));
    TaskInfo task = getRuntimeContext().getTaskInfo();
    int slots =
        Math.min(
            task.getNumberOfParallelSubtasks(),
            getRuntimeContext()
                .getTaskManagerRuntimeInfo()
                .getConfiguration()
                .get(TaskManagerOptions.NUM_TASK_SLOTS));
    long share = Runtime.getRuntime().maxMemory() / HEAP_SHARE / slots;
    writer = closedLater(new LakeWriter(lake, share, new Landing(task.getIndexOfThisSubtask())));
    state = new KeyedSubjectState(getRuntimeContext(), this, share);
    engine = new SubjectEngine(state.subject);
    admission = new MessageAdmission();
    waiting =
        new WaitingSubjects(
            this,
            getContainingTask()
                .getMailboxExecutorFactory()
                .createExecutor(getOperatorConfig().getChainIndex()),
            this::process,
            share / 4);
    counts = new JobMetrics(getMetricGroup(), waiting::size);
    live =
        closedLater(
            new LiveSender(wiring, form, InstantSource.system(), counts.droppedLiveWindows));
    recovery = closedLater(new StateRecovery(lake, state, KnownRecipes.of(recipe)));
    models = new HashMap<>();
    answers = new ArrayList<>();
    mending = new MendedFrames(state.subject);
    mended = MendedNames.NONE;
    Predicate<String> answered = JobAnswers.of(lake);
    lookups = closedLater(new LakeLookups(lake, KnownRecipes.of(recipe)));
    takeNews();
    answers.removeIf(answered);
  }

  private <T extends AutoCloseable> T closedLater(T part) {
    opened.push(part);
    return part;
  }

  @SuppressWarnings("ReferenceEquality") // They are read anew only when they have changed.
  private void takeNews() {
    LakeLookups.News news = lookups.news();
    for (Subject subject : news.withdrawn()) {
      String key = subject.key();
      if (admission.refuse(key) && turnTo(key)) {
        state.forget();
        models.remove(key);
        answers.add(key);
      }
    }
    if (news.mended() != mended) {
      mended = news.mended();
      mended
          .names()
          .forEach(
              (id, name) -> {
                if (turnTo(id.subjectKey())) {
                  mending.close(id, name);
                }
              });
      mended.held().stream()
          .filter(row -> turnTo(row.id().subjectKey()))
          .map(MendedNames.Row::answer)
          .distinct()
          .forEach(answers::add);
    }
  }

  /** Makes the state stand for a subject, if they are this subtask's. */
  private boolean turnTo(String key) {
    TaskInfo task = getRuntimeContext().getTaskInfo();
    boolean own =
        task.getIndexOfThisSubtask()
            == KeyGroupRangeAssignment.assignKeyToParallelOperator(
                key, task.getMaxNumberOfParallelSubtasks(), task.getNumberOfParallelSubtasks());
    if (own) {
      setCurrentKey(key);
    }
    return own;
  }

  @Override
  public void processElement(StreamRecord<FrameMessage> element) throws Exception {
    waiting.take(element.getValue());
  }

  private void process(FrameMessage message) throws IOException {
    Origin origin = message.origin(wiring.cluster());
    RowSink rows = counts.counting(writer.sink(origin));
    Frame frame =
        admission.admit(
            message,
            origin.time(),
            lookups.news().bindings(),
            reject -> rows.add(RejectTable.TABLE, reject));
    if (frame != null) {
      findModels(new Arrival(message, origin, frame, rows));
    }
  }

  private void findModels(Arrival arrival) throws IOException {
    long version = lookups.news().models();
    if (version != modelsVersion) {
      models.clear();
      modelsVersion = version;
    }
    String key = arrival.message.key();
    List<WindowModel> known = version == 0 ? List.of() : models.get(key);
    if (known != null) {
      recover(arrival, known);
      return;
    }
    waiting.until(
        key,
        lookups.models(Subject.of(arrival.id())),
        WaitingSubjects.Length.SHORT,
        found -> {
          if (version == modelsVersion) {
            models.put(key, found);
          }
          recover(arrival, found);
        });
  }

  private void recover(Arrival arrival, List<WindowModel> own) throws IOException {
    CompletableFuture<SubjectState> rebuilt =
        recovery.before(
            Subject.of(arrival.id()), arrival.origin, arrival.message.since(), id -> own);
    if (rebuilt == null) {
      checkName(arrival, own);
      return;
    }
    waiting.until(
        arrival.message.key(),
        rebuilt,
        WaitingSubjects.Length.ANY,
        anew -> {
          state.subject.replaceWith(anew);
          mended
              .names()
              .forEach(
                  (id, name) -> {
                    if (id.subjectKey().equals(arrival.message.key())) {
                      mending.close(id, name);
                    }
                  });
          checkName(arrival, own);
        });
  }

  private void checkName(Arrival arrival, List<WindowModel> own) throws IOException {
    MendedNames.Name name = lookups.news().mended().names().get(arrival.id());
    if (name != null && name.isHeld()) {
      waiting.until(
          arrival.message.key(),
          lookups.mendedNow(),
          WaitingSubjects.Length.SHORT,
          now -> checkName(arrival, own, now.names().get(arrival.id())));
    } else {
      checkName(arrival, own, name);
    }
  }

  private void checkName(Arrival arrival, List<WindowModel> own, MendedNames.@Nullable Name name)
      throws IOException {
    if (name == null) {
      begin(arrival, own);
      return;
    }
    Optional<RejectTable.Row> refusal =
        mending.refusal(name, arrival.frame, arrival.message, arrival.origin.time());
    if ((refusal.isPresent() || name.isStored()) && writer.had(LakeTable.FRAMES, arrival.origin)) {
      mending.passOver();
    }
    if (refusal.isPresent()) {
      arrival.rows.add(RejectTable.TABLE, refusal.get());
    } else if (mending.lacks(arrival.id(), name)) {
      waiting.until(
          arrival.message.key(),
          lookups.stored(arrival.id()),
          WaitingSubjects.Length.ANY,
          stored -> {
            stored.ifPresent(mending::adopt);
            begin(arrival, own);
          });
    } else {
      begin(arrival, own);
    }
  }

  private void begin(Arrival arrival, List<WindowModel> own) throws IOException {
    if (state.subject.knows(arrival.id())) {
      accept(arrival, own, null);
      return;
    }
    waiting.until(
        arrival.message.key(),
        lookups.start(arrival.frame.recording(), writer.had(LakeTable.RECORDINGS, arrival.origin)),
        WaitingSubjects.Length.SHORT,
        start -> accept(arrival, own, start));
  }

  private void accept(Arrival arrival, List<WindowModel> own, @Nullable RecordingStart start)
      throws IOException {
    Frame frame = arrival.frame;
    Origin origin = arrival.origin;
    Duration waited = Duration.ofMillis(System.currentTimeMillis() - origin.time().toEpochMilli());
    counts.lag(waited);
    LiveTopic topic =
        new LiveTopic(
            own,
            wiring.liveFeatures()
                && frame.recording().content() == null
                && waited.compareTo(LiveTopic.FRESH) < 0,
            live);
    SubjectEngine.Verdict verdict =
        engine.accept(
            frame,
            origin.time(),
            recording -> requireNonNull(start),
            arrival.rows,
            writer.had(LakeTable.FEATURES, origin) ? id -> own : topic);
    topic.send();
    if (verdict.number().isPresent()) {
      FrameTable.store(frame, origin, verdict.number().getAsLong(), arrival.rows);
      counts.frames.inc();
    }
    verdict
        .refusal()
        .ifPresent(
            reason ->
                arrival.rows.add(
                    RejectTable.TABLE,
                    RejectTable.Row.of(
                        arrival.id(), origin.time(), arrival.message.rejected(reason))));
  }

  @Override
  public void prepareSnapshotPreBarrier(long checkpoint) throws Exception {
    if (!waiting.settle()) {
      awaited = null;
      output.collect(
          new StreamRecord<>(new CommitPart(checkpoint, new Commit(), false, List.of())));
      return;
    }
    takeNews();
    state.flush();
    LakeWriter.Sealed sealed = writer.seal();
    awaited = List.of(sealed.written(), lookups.refresh());
    if (!sealed.commit().isEmpty() || !answers.isEmpty()) {
      output.collect(
          new StreamRecord<>(
              new CommitPart(checkpoint, sealed.commit(), true, List.copyOf(answers))));
      answers.clear();
    }
  }

  /**
   * Frames go on while the files are written, and the checkpoint that publishes them waits instead.
   */
  @Override
  public OperatorSnapshotFutures snapshotState(
      long checkpoint, long time, CheckpointOptions options, CheckpointStreamFactory streams)
      throws Exception {
    List<Future<?>> work = awaited;
    OperatorSnapshotFutures parts =
        work == null
            ? new OperatorSnapshotFutures()
            : super.snapshotState(checkpoint, time, options, streams);
    // The operator has no raw state, so that part is free.
    parts.setOperatorStateRawFuture(
        new FutureTask<>(
            () -> {
              if (work == null) {
                // For this reason Flink does not count it as a failure.
                throw new CheckpointException(
                    "A subject's state is being made again",
                    CheckpointFailureReason.CHECKPOINT_DECLINED_TASK_NOT_READY);
              }
              for (Future<?> each : work) {
                each.get();
              }
              return SnapshotResult.empty();
            }));
    return parts;
  }

  @Override
  public void close() throws Exception {
    super.close();
    if (opened != null) {
      IOUtils.closeAll(opened);
    }
  }
}
