package io.myolake.infra;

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
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * The messages that a consumer group has yet to work through, in all topics that match a pattern.
 */
public final class Backlog implements Closeable {
  /** Never changed for a topic that exists: a subject's frames must stay in one partition. */
  static final int PARTITIONS = 4;

  private final Admin admin;
  private final Pattern topics;
  private final String group;

  public Backlog(Map<String, String> kafka, Pattern topics, String group) {
    this.admin = Admin.create(new HashMap<String, Object>(kafka));
    this.topics = topics;
    this.group = group;
  }

  /** The id of the cluster. */
  public String cluster() throws IOException {
    return Futures.await(admin.describeCluster().clusterId(), "reach Kafka");
  }

  /** Makes those of the topics that do not exist, for messages of up to the given size. */
  public void create(Collection<String> names, int messageBytes) throws IOException {
    Set<String> existing = existing();
    List<NewTopic> missing =
        names.stream()
            .distinct()
            .filter(name -> !existing.contains(name))
            .map(
                name ->
                    new NewTopic(name, Optional.of(PARTITIONS), Optional.empty())
                        .configs(Map.of("max.message.bytes", String.valueOf(messageBytes))))
            .toList();
    Futures.await(admin.createTopics(missing).all(), "make the topics");
    long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(1);
    // The broker hears of a new topic a moment after the controller has answered.
    while (!existing().containsAll(names)) {
      if (System.nanoTime() - deadline > 0) {
        throw new IOException("Cannot make the topics: the broker does not list them");
      }
    }
  }

  /** How many messages lie beyond the group's committed offsets. */
  public long size() throws IOException {
    List<TopicPartition> partitions = partitions();
    Map<TopicPartition, Long> starts = offsets(partitions, OffsetSpec.earliest());
    Map<TopicPartition, Long> committed = committed();
    long size = 0;
    for (Map.Entry<TopicPartition, Long> end :
        offsets(partitions, OffsetSpec.latest()).entrySet()) {
      size +=
          end.getValue()
              - Math.max(
                  starts.getOrDefault(end.getKey(), 0L), committed.getOrDefault(end.getKey(), 0L));
    }
    return size;
  }

  /** Deletes the messages before the group's committed offsets. */
  public void trim() throws IOException {
    Map<TopicPartition, RecordsToDelete> done = new HashMap<>();
    committed()
        .forEach((partition, offset) -> done.put(partition, RecordsToDelete.beforeOffset(offset)));
    Futures.await(admin.deleteRecords(done).all(), "delete stored frames from Kafka");
  }

  private Set<String> existing() throws IOException {
    return Futures.await(admin.listTopics().names(), "list the topics").stream()
        .filter(topics.asMatchPredicate())
        .collect(Collectors.toSet());
  }

  private List<TopicPartition> partitions() throws IOException {
    return Futures.await(admin.describeTopics(existing()).allTopicNames(), "list the partitions")
        .values()
        .stream()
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
            admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata(),
            "read the job's offsets");
    Map<TopicPartition, Long> offsets = new HashMap<>();
    reported.forEach(
        (partition, offset) -> {
          if (offset != null) {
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
