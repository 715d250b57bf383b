package io.myolake.jobs;

import static java.util.Objects.requireNonNull;

import io.myolake.jobs.internal.StoredAs;
import io.myolake.jobs.internal.TopicGuard;
import io.myolake.jobs.internal.TopicGuard.TopicReplacedException;
import io.myolake.jobs.internal.UnknownVersionException;
import io.myolake.jobs.state.Format;
import io.myolake.jobs.state.FormatSerializer;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.write.Progress;
import io.myolake.schemas.Topics;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Follows each partition's offsets, straight after the source. It tells each message how many
 * before it Kafka has deleted unread, and since which offset the job's state has seen them all.
 */
final class OffsetTracker extends AbstractStreamOperator<FrameMessage>
    implements OneInputStreamOperator<FrameMessage, FrameMessage> {
  private static final long serialVersionUID = 1L;

  private final Wiring wiring;

  private transient ListState<Run> stored;
  private transient Map<String, Run> runs;
  private transient Progress progress;
  private transient @Nullable TopicGuard guard;

  /** For each log that it has read since it began, the id that its topic had then. */
  private transient Map<String, String> topicIds;

  /** The offsets of a log that have been read without a break. */
  record Run(String log, String topicId, long since, long next) {}

  OffsetTracker(Wiring wiring) {
    this.wiring = wiring;
  }

  @Override
  public void initializeState(StateInitializationContext context) throws Exception {
    super.initializeState(context);
    stored =
        context
            .getOperatorStateStore()
            .getUnionListState(
                new ListStateDescriptor<>("runs", new FormatSerializer<>(new RunFormat())));
    runs = new HashMap<>();
    topicIds = new HashMap<>();
    for (Run run : stored.get()) {
      if (Topics.partition(wiring.cluster(), run.log).isPresent()) {
        runs.merge(run.log, run, (one, other) -> one.next >= other.next ? one : other);
      }
    }
    try (Lake lake = Lake.open(wiring.lake())) {
      progress = Progress.of(lake);
      guard = new TopicGuard(wiring.kafka(), wiring.cluster(), lake);
    }
    // The source may be past all messages of a new topic, so none would show that it is new.
    Map<String, String> now =
        guard.check(runs.values().stream().map(this::topic).distinct().toList());
    for (Run run : runs.values()) {
      if (!now.getOrDefault(topic(run), run.topicId).equals(run.topicId)) {
        throw new TopicReplacedException(List.of(topic(run)));
      }
    }
  }

  private String topic(Run run) {
    return Topics.partition(wiring.cluster(), run.log).orElseThrow().getKey();
  }

  @Override
  public void processElement(StreamRecord<FrameMessage> element) throws Exception {
    FrameMessage message = element.getValue();
    String log = message.origin(wiring.cluster()).log();
    String topicId = topicId(log, message.topic());
    Run run = runs.getOrDefault(log, new Run(log, topicId, 0, 0));
    if (message.offset() < run.next || !run.topicId.equals(topicId)) {
      throw new TopicReplacedException(List.of(message.topic()));
    }
    long since = run.since;
    long lost = 0;
    if (message.offset() > run.next) {
      // A producer's transactions leave offsets out too, but not before the log's start.
      long known = Math.max(run.next, progress.ofAnyGeneration(log));
      lost =
          message.offset() > known
              ? Math.max(0, Math.min(message.offset(), start(message)) - known)
              : 0;
      since = run.next < progress.of(log) ? message.offset() : since;
    }
    runs.put(log, new Run(log, topicId, since, message.offset() + 1));
    output.collect(element.replace(message.after(since, lost)));
  }

  private String topicId(String log, String topic) throws IOException {
    String id = topicIds.get(log);
    if (id == null) {
      id = requireNonNull(guard).check(List.of(topic)).get(topic);
      if (id == null) {
        throw new IOException("Cannot read " + topic + ": Kafka no longer lists it");
      }
      topicIds.put(log, id);
    }
    return id;
  }

  private long start(FrameMessage message) throws IOException {
    return requireNonNull(guard).start(new TopicPartition(message.topic(), message.partition()));
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    super.snapshotState(context);
    stored.update(List.copyOf(runs.values()));
  }

  @Override
  public void close() throws Exception {
    super.close();
    if (guard != null) {
      guard.close();
    }
  }

  /** Runs in snapshots. */
  @StoredAs("offset-run")
  public static final class RunFormat implements Format<Run> {
    private static final long serialVersionUID = 1L;

    @Override
    public Class<Run> type() {
      return Run.class;
    }

    @Override
    public int version() {
      return 1;
    }

    @Override
    public void write(Run run, DataOutput out) throws IOException {
      out.writeUTF(run.log);
      out.writeUTF(run.topicId);
      out.writeLong(run.since);
      out.writeLong(run.next);
    }

    @Override
    public Run read(int version, DataInput in) throws IOException {
      return switch (version) {
        case 1 -> new Run(in.readUTF(), in.readUTF(), in.readLong(), in.readLong());
        default -> throw new UnknownVersionException(type(), version);
      };
    }
  }
}
