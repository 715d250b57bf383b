package io.myolake.jobs;

import static java.util.Objects.requireNonNull;

import io.myolake.jobs.internal.TopicGuard;
import io.myolake.jobs.state.CommitFormat;
import io.myolake.jobs.state.FormatSerializer;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.internal.TopicIds;
import io.myolake.lakehouse.write.Commit;
import io.myolake.lakehouse.write.Progress;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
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
    implements OneInputStreamOperator<Commit, Void> {
  private static final long serialVersionUID = 1L;

  private final Wiring wiring;
  private transient @Nullable Lake lake;
  private transient @Nullable TopicGuard topics;
  private transient ListState<Commit> stored;
  private transient NavigableMap<Long, Commit> pending;
  private transient Commit gathering;

  /** The progress of all that has been published. */
  private transient Commit published;

  CommitOperator(Wiring wiring) {
    this.wiring = wiring;
  }

  @Override
  public void initializeState(StateInitializationContext context) throws Exception {
    super.initializeState(context);
    pending = new TreeMap<>();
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
  public void processElement(StreamRecord<Commit> element) {
    gathering.addAll(element.getValue());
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
    if (!gathering.isEmpty()) {
      pending.put(context.getCheckpointId(), gathering);
      gathering = new Commit();
    }
    stored.update(List.of(published));
    stored.addAll(List.copyOf(pending.values()));
  }

  @Override
  public void notifyCheckpointComplete(long checkpoint) throws Exception {
    super.notifyCheckpointComplete(checkpoint);
    Map<Long, Commit> due = pending.headMap(checkpoint, true);
    publish(due.values());
    due.clear();
  }

  private void publish(Iterable<Commit> commits) {
    for (Commit commit : commits) {
      commit.publish(requireNonNull(lake));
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
