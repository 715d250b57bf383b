package io.myolake.jobs;

import static java.util.Objects.requireNonNull;

import io.myolake.jobs.internal.TopicGuard;
import io.myolake.jobs.state.CommitFormat;
import io.myolake.jobs.state.FormatSerializer;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.internal.JobAnswers;
import io.myolake.lakehouse.internal.TopicIds;
import io.myolake.lakehouse.write.Commit;
import io.myolake.lakehouse.write.Progress;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.jspecify.annotations.Nullable;

/**
 * Publishes the files of all writers once their checkpoint is complete. Until then they are in its
 * state, and a restore publishes whatever of them the tables lack.
 */
final class CommitOperator extends AbstractStreamOperator<Void>
    implements OneInputStreamOperator<CommitPart, Void> {
  private static final long serialVersionUID = 1L;

  private final Wiring wiring;
  private transient @Nullable Lake lake;
  private transient @Nullable TopicGuard topics;
  private transient ListState<Commit> stored;
  private transient NavigableMap<Long, Commit> pending;
  private transient Commit gathering;

  /** The checkpoints of which a writer has said that they cannot pass. */
  private transient NavigableSet<Long> declined;

  /**
   * The answers of writers to withdrawals and mendings, by checkpoint. After a restore they say so
   * again.
   */
  private transient NavigableMap<Long, List<String>> answers;

  private transient List<String> answering;
  private transient Counter commits;
  private transient volatile long commitMillis;

  /** The progress of all that has been published. */
  private transient Commit published;

  CommitOperator(Wiring wiring) {
    this.wiring = wiring;
  }

  @Override
  @SuppressWarnings("ThreadPriorityCheck") // Nothing but speed depends on it.
  public void initializeState(StateInitializationContext context) throws Exception {
    super.initializeState(context);
    // Frames come first, where the JVM honours this. The task has its thread for itself.
    Thread.currentThread().setPriority(Thread.NORM_PRIORITY - 1);
    pending = new TreeMap<>();
    answers = new TreeMap<>();
    declined = new TreeSet<>();
    answering = new ArrayList<>();
    MetricGroup metrics = getMetricGroup().addGroup(JobMetrics.GROUP);
    commits = metrics.counter("commits");
    metrics.<Long, Gauge<Long>>gauge("commitMillis", () -> commitMillis);
    gathering = new Commit();
    stored =
        context
            .getOperatorStateStore()
            .getListState(
                new ListStateDescriptor<>("pending", new FormatSerializer<>(new CommitFormat())));
    lake = Lake.open(wiring.lake());
    topics = new TopicGuard(wiring.kafka(), wiring.cluster(), lake);
    topics.begin(lake);
    published = new Commit();
    Progress tables = Progress.of(lake);
    TopicIds ids = TopicIds.of(lake);
    Iterator<Commit> restored = stored.get().iterator();
    if (restored.hasNext()) {
      published.addProgress(restored.next());
    }
    published
        .progress()
        .forEach(
            (log, offset) -> {
              if (tables.of(log) < offset && !ids.isReplaced(log)) {
                throw new IllegalStateException(
                    "Cannot go on from this state: it has stored "
                        + log
                        + " up to offset "
                        + offset
                        + ", but the tables end at "
                        + tables.of(log)
                        + ". If they come from a backup, start with up --from lake");
              }
            });
    tables.offsets().forEach(published::reach);
    List<Commit> unpublished = new ArrayList<>();
    restored.forEachRemaining(unpublished::add);
    publish(unpublished);
  }

  @Override
  public void processElement(StreamRecord<CommitPart> element) {
    CommitPart part = element.getValue();
    gathering.addAll(part.commit());
    answering.addAll(part.answers());
    if (!part.whole()) {
      declined.add(part.checkpoint());
    }
  }

  @Override
  public void prepareSnapshotPreBarrier(long checkpoint) throws Exception {
    Commit all = new Commit();
    all.addProgress(published);
    pending.values().forEach(all::addProgress);
    all.addProgress(gathering);
    requireNonNull(topics).beforeCheckpoint(requireNonNull(lake), all.progress());
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    super.snapshotState(context);
    // A commit must have the rows of all writers, so it waits for the checkpoint that does.
    if (!declined.contains(context.getCheckpointId())) {
      if (!gathering.isEmpty()) {
        pending.put(context.getCheckpointId(), gathering);
        gathering = new Commit();
      }
      answers.put(context.getCheckpointId(), answering);
      answering = new ArrayList<>();
    }
    declined.headSet(context.getCheckpointId(), true).clear();
    stored.update(List.of(published));
    stored.addAll(List.copyOf(pending.values()));
  }

  @Override
  public void notifyCheckpointComplete(long checkpoint) throws Exception {
    super.notifyCheckpointComplete(checkpoint);
    Map<Long, Commit> due = pending.headMap(checkpoint, true);
    publish(due.values());
    due.clear();
    Map<Long, List<String>> gone = answers.headMap(checkpoint, true);
    gone.values().forEach(each -> JobAnswers.add(requireNonNull(lake), each));
    gone.clear();
  }

  private void publish(Iterable<Commit> due) {
    for (Commit commit : due) {
      long began = System.nanoTime();
      commit.publish(requireNonNull(lake));
      commitMillis = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - began);
      commits.inc();
      published.addProgress(commit);
    }
    requireNonNull(topics).report(published.progress());
  }

  @Override
  public void close() throws Exception {
    super.close();
    if (topics != null) {
      topics.close();
    }
    if (lake != null) {
      lake.close();
    }
  }
}
