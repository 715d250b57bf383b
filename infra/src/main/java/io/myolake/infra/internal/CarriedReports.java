package io.myolake.infra.internal;

import static java.util.Objects.requireNonNull;

import io.myolake.schemas.AgentReport;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.Topics;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * Sends agents' latest reports again, so that the messages before them can be deleted. Each keeps
 * the time at which it was first heard.
 */
final class CarriedReports {
  private CarriedReports() {}

  /**
   * Returns when the last message of each kept recording is its newest report, and lies beyond the
   * given offsets.
   */
  static void carry(
      Map<String, String> kafka,
      KafkaConsumer<byte[], byte[]> consumer,
      Map<TopicPartition, Long> deleted,
      Predicate<RecordingId> keeps)
      throws ExecutionException, InterruptedException {
    consumer.assign(
        deleted.keySet().stream()
            .filter(each -> Topics.AGENTS.matcher(each.topic()).matches())
            .toList());
    Map<ByteBuffer, ConsumerRecord<byte[], byte[]>> newest = new HashMap<>();
    // An agent may have reported between the reading and the copy, which compaction would then keep
    // in its place.
    Set<ByteBuffer> due = new HashSet<>();
    try (Producer<byte[], byte[]> producer =
        new KafkaProducer<>(
            new HashMap<String, Object>(kafka),
            new ByteArraySerializer(),
            new ByteArraySerializer())) {
      do {
        List<Future<RecordMetadata>> sent = new ArrayList<>();
        due.forEach(key -> sent.add(producer.send(copy(requireNonNull(newest.get(key))))));
        for (Future<RecordMetadata> each : sent) {
          each.get();
        }
        for (ConsumerRecord<byte[], byte[]> message : toTheEnd(consumer)) {
          if (message.key() != null
              && Optional.ofNullable(message.value())
                  .flatMap(AgentReport::decode)
                  .filter(report -> keeps.test(report.id()))
                  .isPresent()) {
            ByteBuffer key = ByteBuffer.wrap(message.key());
            ConsumerRecord<byte[], byte[]> best =
                newest.merge(key, message, (old, next) -> heard(next) >= heard(old) ? next : old);
            if (best.offset() == message.offset()
                && message.offset()
                    >= deleted.getOrDefault(
                        new TopicPartition(message.topic(), message.partition()), 0L)) {
              due.remove(key);
            } else {
              due.add(key);
            }
          }
        }
      } while (!due.isEmpty());
    }
  }

  private static List<ConsumerRecord<byte[], byte[]>> toTheEnd(
      KafkaConsumer<byte[], byte[]> consumer) {
    List<ConsumerRecord<byte[], byte[]>> messages = new ArrayList<>();
    Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment());
    while (ends.entrySet().stream()
        .anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
      consumer.poll(Duration.ofMillis(100)).forEach(messages::add);
    }
    return messages;
  }

  private static long heard(ConsumerRecord<byte[], byte[]> message) {
    return ReportTime.of(message.headers().toArray(), message.timestamp());
  }

  private static ProducerRecord<byte[], byte[]> copy(ConsumerRecord<byte[], byte[]> message) {
    return new ProducerRecord<>(
        message.topic(),
        message.partition(),
        message.key(),
        message.value(),
        List.of(ReportTime.header(heard(message))));
  }
}
