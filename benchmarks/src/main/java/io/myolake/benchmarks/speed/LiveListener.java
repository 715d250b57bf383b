package io.myolake.benchmarks.speed;

import io.myolake.schemas.Topics;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Reads the live topic on a thread of its own. */
final class LiveListener implements Closeable {
  private final AtomicLong heard = new AtomicLong();
  private final FutureTask<Boolean> reading;
  private volatile boolean closed;

  /** Takes a message, and gives the number of its windows that count. */
  interface Hearing {
    int windows(byte[] message) throws IOException;
  }

  /** From the topic's present end. */
  LiveListener(Map<String, String> kafka, Map<String, Object> more, Hearing hearing) {
    Map<String, Object> settings = new HashMap<>(kafka);
    settings.putAll(more);
    KafkaConsumer<byte[], byte[]> consumer =
        new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    String topic = Topics.live(Load.STUDY);
    consumer.assign(
        consumer.partitionsFor(topic).stream()
            .map(each -> new TopicPartition(topic, each.partition()))
            .toList());
    consumer.assignment().forEach(consumer::position);
    reading =
        new FutureTask<>(
            () -> {
              try (consumer) {
                while (!closed) {
                  for (ConsumerRecord<byte[], byte[]> message :
                      consumer.poll(Duration.ofMillis(100))) {
                    heard.addAndGet(hearing.windows(message.value()));
                  }
                }
              }
              return true;
            });
    new Thread(reading, "listener").start();
  }

  /**
   * Waits for so many windows, but not for longer than some seconds, and gives the number that have
   * come.
   */
  long await(long windows, int seconds) throws InterruptedException {
    for (int tenths = 0; tenths < 10 * seconds && heard.get() < windows; tenths++) {
      Thread.sleep(100);
    }
    return heard.get();
  }

  @Override
  public void close() throws IOException {
    closed = true;
    try {
      reading.get();
    } catch (InterruptedException | ExecutionException e) {
      throw new IOException("Cannot read the live topic: " + e.getMessage(), e);
    }
  }
}
