package io.myolake.jobs.internal;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.internal.TopicIds;
import io.myolake.lakehouse.write.Progress;
import io.myolake.schemas.Topics;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/**
 * Makes sure that the tables' offsets are those of the topics that Kafka has now. In a topic that
 * was made anew, the job would pass over new frames as stored.
 */
public final class TopicGuard implements Closeable {
  /** How far a broker's clock may be ahead of the job's. */
  private static final Duration SKEW = Duration.ofMinutes(1);

  private static final int GLANCE_MILLIS = 2000;

  private final Admin admin;
  private final String cluster;
  private final TopicIds ids;
  private final OffsetReporter reporter;

  /** As it was before Kafka was first asked, so that no log can be shorter. */
  private final Progress progress;

  /** The topics that have been checked, and whose ids the tables have. */
  private final Set<String> admitted = new HashSet<>();

  /** Some topics are not the ones that the job has read before. */
  public static final class TopicReplacedException extends IOException {
    private static final long serialVersionUID = 1L;

    public TopicReplacedException(Collection<String> topics) {
      super(
          "Cannot read "
              + String.join(", ", new TreeSet<>(topics))
              + ": the topic was made again, or Kafka has lost its last messages, so new frames would pass for stored ones."
              + " Raise kafka.generation by one, start again, and run verify");
    }
  }

  /** Takes Kafka's client settings, and the name of its cluster in this generation. */
  public TopicGuard(Map<String, String> kafka, String cluster, Lake lake) {
    this.cluster = cluster;
    progress = Progress.of(lake);
    ids = TopicIds.of(lake);
    admin = Admin.create(new HashMap<String, Object>(kafka));
    reporter = new OffsetReporter(admin, cluster, ids);
  }

  /**
   * The ids of those of the topics that exist. It changes nothing, and fails for a replaced one.
   */
  public Map<String, String> check(Collection<String> topics) throws IOException {
    Map<String, String> found = new HashMap<>();
    for (TopicDescription topic : describe(topics, new DescribeTopicsOptions())) {
      if (!isKnownAs(topic) || isRewound(topic)) {
        throw new TopicReplacedException(List.of(topic.name()));
      }
      found.put(topic.name(), topic.topicId().toString());
    }
    return found;
  }

  /**
   * Checks all topics, and replaces the reported offsets, which may be those of another generation
   * or of newer tables. Comes before anything that trusts those.
   */
  public void begin(Lake lake) throws IOException {
    List<TopicDescription> topics =
        describe(
            await(admin.listTopics().names()).stream()
                .filter(Topics.FRAMES.asMatchPredicate())
                .toList(),
            new DescribeTopicsOptions());
    // An id is recorded only with offsets, so that a topic which never had any may be made anew.
    admit(lake, topics.stream().filter(this::hasBeenRead).toList());
    Map<TopicPartition, Long> reached = partitions(progress.offsets());
    await(
        reporter.report(
            topics.stream()
                .flatMap(topic -> partitions(topic).stream())
                .collect(Collectors.toMap(each -> each, each -> reached.getOrDefault(each, 0L)))));
  }

  /**
   * Comes before each checkpoint. It records the ids of new topics, and fails if a topic has been
   * replaced under the running job.
   *
   * @param offsets all that the tables have, or will have with this checkpoint
   */
  public void beforeCheckpoint(Lake lake, Map<String, Long> offsets) throws IOException {
    Set<String> topics =
        partitions(offsets).keySet().stream()
            .map(TopicPartition::topic)
            .collect(Collectors.toSet());
    List<TopicDescription> found;
    try {
      found = describe(topics, new DescribeTopicsOptions().timeoutMs(GLANCE_MILLIS));
    } catch (InterruptedIOException e) {
      throw e;
    } catch (IOException e) {
      // What has been read from known topics is committed while Kafka is away.
      topics.removeAll(admitted);
      found = describe(topics, new DescribeTopicsOptions());
    }
    admit(lake, found);
  }

  /** Tells Kafka how far the tables have come. A report that is lost is made good by the next. */
  @SuppressWarnings("FutureReturnValueIgnored")
  public void report(Map<String, Long> offsets) {
    reporter.report(partitions(offsets));
  }

  private void admit(Lake lake, List<TopicDescription> topics) throws IOException {
    Map<String, String> news = new HashMap<>();
    Map<TopicPartition, Long> replaced = new HashMap<>();
    for (TopicDescription topic : topics) {
      boolean known = isKnownAs(topic);
      // Offsets stop showing it as the log grows, so the finding is recorded.
      boolean rewound = known && !admitted.contains(topic.name()) && isRewound(topic);
      if (rewound || ids.of(cluster, topic.name()) == null) {
        news.put(topic.name(), topic.topicId() + (rewound ? TopicIds.REWOUND : ""));
      }
      if (!known || rewound) {
        partitions(topic).forEach(partition -> replaced.put(partition, 0L));
      }
    }
    ids.record(lake, cluster, news);
    if (!replaced.isEmpty()) {
      await(reporter.report(replaced));
      throw new TopicReplacedException(
          replaced.keySet().stream().map(TopicPartition::topic).toList());
    }
    topics.forEach(topic -> admitted.add(topic.name()));
  }

  private boolean hasBeenRead(TopicDescription topic) {
    return ids.of(cluster, topic.name()) != null || !stored(topic).isEmpty();
  }

  private boolean isKnownAs(TopicDescription topic) {
    String id = ids.of(cluster, topic.name());
    return id == null || id.equals(topic.topicId().toString());
  }

  /** Whether its messages cannot be the ones that the tables have stored. */
  private boolean isRewound(TopicDescription topic) throws IOException {
    Map<TopicPartition, Long> stored = stored(topic);
    if (!partitions(topic).containsAll(stored.keySet())) {
      return true;
    }
    Map<TopicPartition, Long> ends = offsets(stored.keySet(), OffsetSpec.latest());
    if (stored.entrySet().stream()
        .anyMatch(log -> log.getValue() > ends.getOrDefault(log.getKey(), 0L))) {
      return true;
    }
    Instant committed = progress.committed();
    if (committed == null || ids.of(cluster, topic.name()) != null) {
      return false;
    }
    // Without an id, all that is known is that no stored message is younger than the last commit.
    return offsets(stored.keySet(), OffsetSpec.forTimestamp(committed.plus(SKEW).toEpochMilli()))
        .entrySet()
        .stream()
        .anyMatch(
            young ->
                young.getValue() >= 0
                    && young.getValue() < stored.getOrDefault(young.getKey(), 0L));
  }

  private Map<TopicPartition, Long> stored(TopicDescription topic) {
    Map<TopicPartition, Long> stored = partitions(progress.offsets());
    stored.keySet().removeIf(partition -> !partition.topic().equals(topic.name()));
    return stored;
  }

  private Map<TopicPartition, Long> partitions(Map<String, Long> logs) {
    Map<TopicPartition, Long> offsets = new HashMap<>();
    logs.forEach(
        (log, offset) ->
            Topics.partition(cluster, log)
                .ifPresent(
                    own -> offsets.put(new TopicPartition(own.getKey(), own.getValue()), offset)));
    return offsets;
  }

  private static Set<TopicPartition> partitions(TopicDescription topic) {
    return topic.partitions().stream()
        .map(each -> new TopicPartition(topic.name(), each.partition()))
        .collect(Collectors.toSet());
  }

  /** The offset of a partition's first message that Kafka still has. */
  public long start(TopicPartition partition) throws IOException {
    return offsets(Set.of(partition), OffsetSpec.earliest()).getOrDefault(partition, 0L);
  }

  private Map<TopicPartition, Long> offsets(Set<TopicPartition> partitions, OffsetSpec which)
      throws IOException {
    Map<TopicPartition, OffsetSpec> wanted = new HashMap<>();
    partitions.forEach(partition -> wanted.put(partition, which));
    return await(admin.listOffsets(wanted).all()).entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, each -> each.getValue().offset()));
  }

  /** A topic that has been deleted has no messages to pass over, and is left out. */
  private List<TopicDescription> describe(Collection<String> topics, DescribeTopicsOptions options)
      throws IOException {
    List<TopicDescription> found = new ArrayList<>();
    if (topics.isEmpty()) {
      return found;
    }
    for (KafkaFuture<TopicDescription> answer :
        admin.describeTopics(topics, options).topicNameValues().values()) {
      try {
        found.add(await(answer));
      } catch (IOException e) {
        if (!(e.getCause() instanceof UnknownTopicOrPartitionException)) {
          throw e;
        }
      }
    }
    return found;
  }

  private static <T> T await(Future<T> answer) throws IOException {
    try {
      return answer.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("Cannot check Kafka's topics: interrupted");
    } catch (ExecutionException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      throw new IOException("Cannot check Kafka's topics: " + cause.getMessage(), cause);
    }
  }

  @Override
  public void close() {
    admin.close(Duration.ofSeconds(1));
  }
}
