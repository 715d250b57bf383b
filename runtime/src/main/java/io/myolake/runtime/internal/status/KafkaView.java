package io.myolake.runtime.internal.status;

import io.myolake.infra.internal.ReportTime;
import io.myolake.lakehouse.write.Progress;
import io.myolake.schemas.AgentReport;
import io.myolake.schemas.Topics;
import io.myolake.schemas.internal.ReportedOffsets;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/**
 * Reads the extent of the topics of frames, and the agents' latest reports. Not for two threads at
 * once.
 */
public final class KafkaView implements Closeable {
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  /** Of ended recordings, a view that is not for verifying keeps only each device's latest. */
  private final boolean keepsAll;

  private final int generation;
  private final Admin admin;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Map<Object, Heard> reports = new HashMap<>();

  /** A report, and when the broker took it. */
  public record Heard(AgentReport report, Instant time) {
    /** Only a difference is taken from the agent's clock, which may be wrong. */
    Instant lastFrame() {
      Duration ago =
          report.lastFrame() == null
              ? Duration.ZERO
              : Duration.between(report.lastFrame(), report.time());
      return ago.isNegative() ? time : time.minus(ago);
    }
  }

  /**
   * The offsets of one partition.
   *
   * @param recent that of its first message which is not overdue
   */
  public record Extent(String log, String name, long start, long recent, long end) {}

  /** What Kafka had at one moment. */
  public record Reading(String cluster, List<Extent> extents, List<Heard> reports) {
    /** The messages that the tables lack, up to the last that a report knows of. */
    public long lag(AgentReport report, Progress progress) {
      return Math.max(
          0,
          report.offset()
              + 1
              - progress.of(
                  Topics.log(cluster, Topics.frames(report.id().study()), report.partition())));
    }
  }

  private KafkaView(Map<String, String> kafka, int generation, boolean keepsAll) {
    this.generation = generation;
    this.keepsAll = keepsAll;
    Map<String, Object> settings = settings(kafka, PATIENCE);
    settings.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    consumer =
        new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    admin = Admin.create(settings);
  }

  /** Those of a client that does not wait long. */
  static Map<String, Object> settings(Map<String, String> kafka, Duration patience) {
    Map<String, Object> settings = new HashMap<>(kafka);
    settings.put(ConsumerConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, (int) patience.toMillis());
    settings.put(ConsumerConfig.REQUEST_TIMEOUT_MS_CONFIG, (int) patience.toMillis());
    settings.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 50);
    return settings;
  }

  static List<TopicPartition> partitions(KafkaConsumer<?, ?> consumer) {
    return consumer.listTopics().values().stream()
        .flatMap(List::stream)
        .map(each -> new TopicPartition(each.topic(), each.partition()))
        .toList();
  }

  public static KafkaView ofDevices(Map<String, String> kafka, int generation) {
    return new KafkaView(kafka, generation, false);
  }

  public static KafkaView ofRecordings(Map<String, String> kafka, int generation) {
    return new KafkaView(kafka, generation, true);
  }

  /** Messages from before {@code overdue} are not recent. */
  public Reading read(Instant overdue) throws IOException {
    try {
      String cluster = Topics.cluster(admin.describeCluster().clusterId().get(), generation);
      List<TopicPartition> all = partitions(consumer);
      hear(all.stream().filter(each -> Topics.AGENTS.matcher(each.topic()).matches()).toList());
      List<TopicPartition> frames =
          all.stream().filter(each -> Topics.FRAMES.matcher(each.topic()).matches()).toList();
      Map<TopicPartition, Long> starts = offsets(frames, OffsetSpec.earliest());
      Map<TopicPartition, Long> ends = offsets(frames, OffsetSpec.latest());
      Map<TopicPartition, Long> recent =
          offsets(frames, OffsetSpec.forTimestamp(overdue.toEpochMilli()));
      Set<String> replaced = replaced(frames);
      List<Extent> extents = new ArrayList<>();
      for (TopicPartition each : frames) {
        long end = ends.getOrDefault(each, 0L);
        long first = recent.getOrDefault(each, -1L);
        extents.add(
            new Extent(
                // Under a name that the tables do not know, all its messages count as waiting.
                Topics.log(
                    replaced.contains(each.topic()) ? "replaced" : cluster,
                    each.topic(),
                    each.partition()),
                each.toString(),
                starts.getOrDefault(each, 0L),
                first < 0 ? end : first,
                end));
      }
      return new Reading(cluster, extents, List.copyOf(reports.values()));
    } catch (ExecutionException | KafkaException e) {
      throw new IOException("Cannot reach Kafka: " + StatusText.cause(e), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("Cannot reach Kafka: interrupted");
    }
  }

  /** The topics that are not the ones in which the job has reported its offsets. */
  private Set<String> replaced(List<TopicPartition> frames) throws InterruptedException {
    Set<String> replaced = new HashSet<>();
    try {
      Map<String, TopicDescription> topics =
          admin
              .describeTopics(frames.stream().map(TopicPartition::topic).distinct().toList())
              .allTopicNames()
              .get();
      admin
          .listConsumerGroupOffsets(Topics.GROUP)
          .partitionsToOffsetAndMetadata()
          .get()
          .forEach(
              (partition, offset) -> {
                TopicDescription topic = topics.get(partition.topic());
                if (offset != null
                    && topic != null
                    && !ReportedOffsets.holdsFor(offset.metadata(), topic.topicId().toString())) {
                  replaced.add(topic.name());
                }
              });
    } catch (ExecutionException e) {
      // A user who only looks may have no right to the group.
    }
    return replaced;
  }

  private Map<TopicPartition, Long> offsets(List<TopicPartition> partitions, OffsetSpec which)
      throws ExecutionException, InterruptedException {
    return admin
        .listOffsets(partitions.stream().collect(Collectors.toMap(each -> each, each -> which)))
        .all()
        .get()
        .entrySet()
        .stream()
        .collect(Collectors.toMap(Map.Entry::getKey, each -> each.getValue().offset()));
  }

  private void hear(List<TopicPartition> partitions) throws IOException {
    if (!consumer.assignment().equals(Set.copyOf(partitions))) {
      consumer.assign(partitions);
    }
    Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
    long progressed = System.nanoTime();
    while (ends.entrySet().stream()
        .anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
      for (ConsumerRecord<byte[], byte[]> message : consumer.poll(Duration.ofMillis(100))) {
        progressed = System.nanoTime();
        // An agent may speak for its own study alone.
        Optional.ofNullable(message.value())
            .flatMap(AgentReport::decode)
            .filter(report -> Topics.agents(report.id().study()).equals(message.topic()))
            .ifPresent(
                report ->
                    keep(
                        new Heard(
                            report,
                            Instant.ofEpochMilli(
                                ReportTime.of(message.headers().toArray(), message.timestamp())))));
      }
      if (System.nanoTime() - progressed > PATIENCE.toNanos()) {
        throw new IOException("Cannot reach Kafka: it does not give the agents' reports");
      }
    }
  }

  private void keep(Heard heard) {
    AgentReport report = heard.report;
    Object key =
        keepsAll
            ? report.id()
            : Arrays.asList(report.id().subjectKey(), report.device(), report.placement());
    reports.merge(
        key,
        heard,
        (before, now) ->
            before.report.id().equals(report.id()) || !order(now).isBefore(order(before))
                ? now
                : before);
  }

  /** A recording from an earlier run of its agent gives way to any that this run has reported. */
  private static Instant order(Heard heard) {
    return heard.report.lastFrame() == null ? heard.time.minusSeconds(1) : heard.lastFrame();
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
    admin.close(Duration.ZERO);
  }
}
