package io.myolake.agent.command;

import io.myolake.schemas.RecordingId;
import io.myolake.schemas.internal.WithdrawalTopic;
import java.io.Closeable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.jspecify.annotations.Nullable;

/**
 * Looks now and then whether some subjects of a study have been withdrawn. Recording never depends
 * on it: a broker that is away, or has no such topic, or does not let it be read, says nothing.
 */
final class WithdrawalWatch implements Closeable {
  private static final Duration PERIOD = Duration.ofSeconds(5);
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  private final Map<String, Object> settings;
  private final TopicPartition notices;

  /** Those who are still watched, by the keys of their notices. */
  private final Map<String, RecordingId> subjects = new HashMap<>();

  private final CountDownLatch closed = new CountDownLatch(1);
  private @Nullable Consumer<String, String> consumer;

  /** The last notice of the last look. Its offset would not do, since a withdrawal resets those. */
  private String seen = "";

  /** Starts to look, and calls {@code withdrawn} at most once for each. */
  WithdrawalWatch(
      Map<String, String> kafka,
      List<RecordingId> recordings,
      java.util.function.Consumer<RecordingId> withdrawn) {
    settings = new HashMap<>(kafka);
    settings.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
    settings.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
    settings.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    settings.put(ConsumerConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, (int) PATIENCE.toMillis());
    notices = new TopicPartition(WithdrawalTopic.name(recordings.get(0).study()), 0);
    recordings.forEach(id -> subjects.put(WithdrawalTopic.key(id.subjectKey()), id));
    DaemonThreads.start("withdrawals", () -> watch(withdrawn));
  }

  private void watch(java.util.function.Consumer<RecordingId> withdrawn)
      throws InterruptedException {
    try {
      do {
        look().stream().map(subjects::remove).filter(Objects::nonNull).forEach(withdrawn);
      } while (!subjects.isEmpty() && !closed.await(PERIOD.toMillis(), TimeUnit.MILLISECONDS));
    } finally {
      disconnect();
    }
  }

  /** The keys of all notices, if there is a new one. */
  private List<String> look() {
    try {
      if (consumer == null) {
        consumer =
            new KafkaConsumer<>(settings, new StringDeserializer(), new StringDeserializer());
      }
      if (consumer.partitionsFor(notices.topic()).isEmpty()) {
        return List.of();
      }
      consumer.assign(List.of(notices));
      long end = consumer.endOffsets(List.of(notices)).getOrDefault(notices, 0L);
      // An agent may be on a slow or a costly line, so it reads all only when there is news.
      String last =
          read(consumer, Math.max(0, end - 1), end).stream()
              .map(notice -> notice.offset() + " " + notice.timestamp())
              .findFirst()
              .orElse("");
      List<String> found =
          last.equals(seen)
              ? List.of()
              : read(consumer, 0, end).stream().map(ConsumerRecord::key).toList();
      seen = last;
      return found;
    } catch (TopicAuthorizationException e) {
      // A credential gets the right with its study's first withdrawal, if it lacks it.
      return List.of();
    } catch (KafkaException e) {
      disconnect();
      return List.of();
    }
  }

  private List<ConsumerRecord<String, String>> read(
      Consumer<String, String> reader, long from, long end) {
    List<ConsumerRecord<String, String>> messages = new ArrayList<>();
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    reader.seek(notices, from);
    while (reader.position(notices) < end) {
      if (System.nanoTime() - deadline > 0) {
        throw new TimeoutException("Cannot read " + notices.topic() + " in time");
      }
      reader.poll(Duration.ofMillis(200)).forEach(messages::add);
    }
    return messages;
  }

  private void disconnect() {
    if (consumer != null) {
      consumer.close(CloseOptions.timeout(Duration.ZERO));
      consumer = null;
    }
  }

  @Override
  public void close() {
    closed.countDown();
  }
}
