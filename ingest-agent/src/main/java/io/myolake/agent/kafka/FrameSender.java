package io.myolake.agent.kafka;

import io.myolake.schemas.Frame;
import io.myolake.schemas.FrameCodec;
import io.myolake.schemas.Topics;
import io.myolake.schemas.internal.MessageLimit;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/** Sends frames to their study's topic. A subject's frames stay in order, in one partition. */
public final class FrameSender implements Closeable {
  private final FrameMessages messages;
  private final Producer<byte[], byte[]> producer;
  private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

  /** Connects with Kafka's client settings, of which {@code bootstrap.servers} is required. */
  public FrameSender(Map<String, String> kafka) {
    messages = new FrameMessages(kafka);
    producer = producer(kafka);
  }

  static Producer<byte[], byte[]> producer(Map<String, String> kafka) {
    Map<String, Object> settings = new HashMap<>();

    settings.put(ProducerConfig.BATCH_SIZE_CONFIG, 512 << 10);
    settings.put(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, Topics.MESSAGE_BYTES);
    settings.putAll(kafka);
    settings.put(ProducerConfig.ACKS_CONFIG, "all");
    settings.put(ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG, true);
    // A new partition may refuse the first batch and take the second, and then refuses the first
    // for good.
    settings.put(ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION, 1);
    return new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer());
  }

  /** Queues a frame, and waits while the queue is full. Fails if an earlier frame has failed. */
  @SuppressWarnings("FutureReturnValueIgnored") // The callback keeps the failure.
  public void send(Frame frame) throws IOException {
    check();
    producer.send(
        messages.of(frame.recording().id(), FrameCodec.encode(frame)),
        (metadata, error) -> failure.compareAndSet(null, error));
  }

  /** Returns when the broker has acknowledged every frame. */
  public void flush() throws IOException {
    producer.flush();
    check();
  }

  private void check() throws IOException {
    Exception error = failure.get();
    if (error != null) {
      throw new IOException(
          "Cannot send frames to Kafka: "
              + error.getMessage()
              + (error instanceof RecordTooLargeException ? " " + MessageLimit.REMEDY : ""),
          error);
    }
  }

  /** Drops what has not been flushed. */
  @Override
  public void close() {
    producer.close(Duration.ZERO);
  }
}
