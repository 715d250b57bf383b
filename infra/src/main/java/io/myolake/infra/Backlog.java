package io.myolake.infra;

import io.myolake.infra.internal.Futures;
import io.myolake.schemas.Topics;
import io.myolake.schemas.internal.MessageLimit;
import io.myolake.schemas.internal.ReportedOffsets;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TopicExistsException;

/** The messages that the live job has yet to store, in the topics of all studies. */
public final class Backlog implements Closeable {
  private static final Duration LONGEST_STALL = Duration.ofMinutes(15);
  private static final Duration PAUSE = Duration.ofMillis(200);
  private static final int REACH_MILLIS = 30_000;

  private final Admin admin;
  private final String servers;
  private final Map<String, String> kafka;

  /** Takes Kafka's client settings. */
  public Backlog(Map<String, String> kafka) throws IOException {
    this.kafka = Map.copyOf(kafka);
    servers = kafka.getOrDefault("bootstrap.servers", "");
    try {
      admin = Admin.create(new HashMap<String, Object>(kafka));
    } catch (KafkaException e) {
      throw Futures.failure("reach Kafka at " + servers, e);
    }
  }

  /** The id of the cluster. */
  public String cluster() throws IOException {
    return Futures.await(
        admin.describeCluster(new DescribeClusterOptions().timeoutMs(REACH_MILLIS)).clusterId(),
        "reach Kafka at " + servers);
  }

  /**
   * Makes those of the topics that do not exist. One that does keeps its partitions, since a
   * subject's frames must stay in one.
   */
  public void create(Collection<String> names, int partitions) throws IOException {
    Set<String> existing = existing();
    List<NewTopic> missing =
        names.stream()
            .distinct()
            .filter(name -> !existing.contains(name))
            .map(
                name ->
                    new NewTopic(name, Optional.of(partitions), Optional.empty())
                        .configs(MessageLimit.topicSettings(name, kafka)))
            .toList();
    try {
      Futures.await(admin.createTopics(missing).all(), "make the topics");
    } catch (IOException e) {
      // An agent may have been quicker.
      if (e.getCause() == null || !(e.getCause().getCause() instanceof TopicExistsException)) {
        throw e;
      }
    }
    long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(1);
    // The broker hears of a new topic a moment after the controller has answered.
    while (!existing().containsAll(names)) {
      if (System.nanoTime() - deadline > 0) {
        throw new IOException("Cannot make the topics: the broker does not list them");
      }
    }
  }

  /** A wait for the messages that there were when it began, however many follow. */
  final class Wait {
    private final Map<TopicPartition, Long> ends;
    private long before = Long.MAX_VALUE;
    private long progressed = System.nanoTime();

    private Wait(Map<TopicPartition, Long> ends) {
      this.ends = ends;
    }

    long left() throws IOException {
      Map<TopicPartition, Long> starts = offsets(List.copyOf(ends.keySet()), OffsetSpec.earliest());
      Map<TopicPartition, Long> committed = committed();
      long left =
          ends.entrySet().stream()
              .mapToLong(
                  end ->
                      Math.max(
                          0,
                          end.getValue()
                              - Math.max(
                                  starts.getOrDefault(end.getKey(), 0L),
                                  committed.getOrDefault(end.getKey(), 0L))))
              .sum();
      progressed = left < before ? System.nanoTime() : progressed;
      before = left;
      if (System.nanoTime() - progressed > LONGEST_STALL.toNanos()) {
        throw new IOException(
            "Cannot run the Flink job: it has stored nothing for "
                + LONGEST_STALL.toMinutes()
                + " minutes");
      }
      return left;
    }
  }

  Wait beginWait() throws IOException {
    return new Wait(offsets(partitions(), OffsetSpec.latest()));
  }

  /** Looks after something during a wait. */
  public interface Watch {
    /** Takes the number of messages that are left, and throws to end the wait. */
    void left(long messages) throws IOException;
  }

  /** Returns when a job that something else runs has stored what there is now. */
  public void await(Watch watch) throws IOException {
    Wait wait = beginWait();
    for (long left = wait.left(); left > 0; left = wait.left()) {
      watch.left(left);
      Futures.pause(PAUSE);
    }
  }

  /** Deletes the messages that the job has stored. */
  public void trim() throws IOException {
    Map<TopicPartition, RecordsToDelete> done = new HashMap<>();
    committed()
        .forEach((partition, offset) -> done.put(partition, RecordsToDelete.beforeOffset(offset)));
    Futures.await(admin.deleteRecords(done).all(), "delete stored frames from Kafka");
  }

  private Set<String> existing() throws IOException {
    return Futures.await(admin.listTopics().names(), "list the topics");
  }

  private Map<String, TopicDescription> topics() throws IOException {
    return Futures.await(
        admin
            .describeTopics(existing().stream().filter(Topics.FRAMES.asMatchPredicate()).toList())
            .allTopicNames(),
        "list the partitions");
  }

  private List<TopicPartition> partitions() throws IOException {
    return topics().values().stream()
        .flatMap(
            topic ->
                topic.partitions().stream()
                    .map(partition -> new TopicPartition(topic.name(), partition.partition())))
        .toList();
  }

  private Map<TopicPartition, Long> offsets(List<TopicPartition> partitions, OffsetSpec spec)
      throws IOException {
    Map<TopicPartition, OffsetSpec> wanted =
        partitions.stream().collect(Collectors.toMap(partition -> partition, partition -> spec));
    Map<TopicPartition, Long> offsets = new HashMap<>();
    Futures.await(admin.listOffsets(wanted).all(), "read Kafka's offsets")
        .forEach((partition, info) -> offsets.put(partition, info.offset()));
    return offsets;
  }

  private Map<TopicPartition, Long> committed() throws IOException {
    Map<TopicPartition, OffsetAndMetadata> reported =
        Futures.await(
            admin.listConsumerGroupOffsets(Topics.GROUP).partitionsToOffsetAndMetadata(),
            "read the job's offsets");
    Map<String, TopicDescription> topics = topics();
    Map<TopicPartition, Long> offsets = new HashMap<>();
    reported.forEach(
        (partition, offset) -> {
          TopicDescription topic = topics.get(partition.topic());
          if (offset != null
              && topic != null
              && ReportedOffsets.holdsFor(offset.metadata(), topic.topicId().toString())) {
            offsets.put(partition, offset.offset());
          }
        });
    return offsets;
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }
}
