package io.myolake.infra.internal;

import io.myolake.infra.Backlog;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.Topics;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/**
 * Deletes all that a running broker of ours has now, while agents and the job go on. The others'
 * frames are stored first, and their latest reports stay.
 */
public final class BrokerPurge {
  private static final Duration PATIENCE = Duration.ofMinutes(2);
  private static final Duration PAUSE = Duration.ofMillis(100);

  private BrokerPurge() {}

  interface Condition {
    boolean holds() throws IOException;
  }

  static boolean holdsSubjects(String topic) {
    return Stream.of(Topics.FRAMES, Topics.AGENTS, Topics.LIVE)
        .anyMatch(kind -> kind.matcher(topic).matches());
  }

  /**
   * Returns when the files are gone.
   *
   * @param keeps the recordings whose reports stay
   * @param watch looks after the wait for the job
   */
  public static void run(
      Path folder, Map<String, String> kafka, Predicate<RecordingId> keeps, Backlog.Watch watch)
      throws IOException {
    LogRoller.ask(folder);
    Map<String, Object> settings = new HashMap<>(kafka);
    settings.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    try (Backlog backlog = new Backlog(kafka);
        Admin admin = Admin.create(settings);
        KafkaConsumer<byte[], byte[]> consumer =
            new KafkaConsumer<>(
                settings, new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
      Map<TopicPartition, Long> ends =
          consumer.endOffsets(
              consumer.listTopics().values().stream()
                  .flatMap(List::stream)
                  .filter(each -> holdsSubjects(each.topic()))
                  .map(each -> new TopicPartition(each.topic(), each.partition()))
                  .toList());
      CarriedReports.carry(kafka, consumer, ends, keeps);
      backlog.await(watch);
      backlog.trim();
      Map<TopicPartition, RecordsToDelete> others = new HashMap<>();
      ends.forEach(
          (partition, end) -> {
            if (!Topics.FRAMES.matcher(partition.topic()).matches()) {
              others.put(partition, RecordsToDelete.beforeOffset(end));
            }
          });
      admin.deleteRecords(others).all().get();
      for (Map.Entry<TopicPartition, Long> end : ends.entrySet()) {
        await(
            "delete the old files of " + end.getKey(),
            PATIENCE,
            () -> isGone(folder.resolve(end.getKey().toString()), end.getValue()));
      }
    } catch (ExecutionException | KafkaException e) {
      throw new IOException(
          "Cannot delete the broker's messages: "
              + Objects.requireNonNullElse(e.getCause(), e).getMessage(),
          e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("Cannot delete the broker's messages: interrupted");
    }
  }

  /**
   * A file is named for its first offset. Of those up to an offset, only the one that has just been
   * begun may be left.
   */
  private static boolean isGone(Path partition, long offset) throws IOException {
    try (Stream<Path> files = Files.list(partition)) {
      return files
              .map(file -> file.getFileName().toString())
              .filter(
                  name ->
                      name.matches("\\d{20}\\.log.*")
                          && Long.parseLong(name.substring(0, 20)) <= offset)
              .count()
          <= 1;
    }
  }

  static void await(String action, Duration patience, Condition condition) throws IOException {
    long deadline = System.nanoTime() + patience.toNanos();
    while (!condition.holds()) {
      if (System.nanoTime() - deadline > 0) {
        throw new IOException(
            "Cannot make the broker "
                + action
                + ": it has not done so in "
                + patience.toSeconds()
                + " s");
      }
      LockSupport.parkNanos(PAUSE.toNanos());
    }
  }
}
