package io.myolake.runtime.internal.status;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myolake.runtime.LiveReader;
import io.myolake.runtime.ProgressListener;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.runtime.internal.home.ServiceNotice;
import io.myolake.schemas.Topics;
import io.myolake.schemas.internal.live.LiveForm;
import io.myolake.settings.Clients;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/**
 * Follows a study's live topic, also while it is yet to be made and across restarts of the service.
 */
public final class LiveWindows {
  private static final Duration PATIENCE = Duration.ofSeconds(10);
  private static final Duration POLL = Duration.ofMillis(500);

  private LiveWindows() {}

  /** It fails when the home's service stops. */
  public static void follow(
      HomeFolder home, String study, LiveReader reader, ProgressListener listener)
      throws IOException {
    for (boolean first = true; ; first = false) {
      Map<String, String> kafka =
          home.hasOwnBroker()
              ? ServiceNotice.awaitServing(home, listener)
                  .orElseThrow(
                      () ->
                          new IOException(
                              "Cannot follow the live topic: up does not run on " + home.folder()))
                  .kafka()
              : Clients.kafka(home.settings());
      String posting = ServiceNotice.posting(home);
      Map<String, Object> settings = KafkaView.settings(kafka, PATIENCE);
      // Of a topic that is made later, all is new.
      settings.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
      try (KafkaConsumer<byte[], byte[]> consumer =
          new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
        assign(consumer, study);
        consumer.endOffsets(consumer.assignment()).forEach(consumer::seek);
        if (first) {
          reader.ready();
        }
        boolean idle = false;
        while (!idle
            || !home.hasOwnBroker()
            || (ServiceNotice.find(home).isPresent()
                && ServiceNotice.posting(home).equals(posting))) {
          List<String> windows = next(consumer, study);
          idle = windows.isEmpty();
          reader.accept(windows);
        }
      } catch (KafkaException e) {
        throw new IOException("Cannot reach Kafka: " + StatusText.cause(e), e);
      }
    }
  }

  private static void assign(KafkaConsumer<?, ?> consumer, String study) {
    consumer.assign(
        KafkaView.partitions(consumer).stream()
            .filter(each -> each.topic().equals(Topics.live(study)))
            .toList());
  }

  private static List<String> next(KafkaConsumer<byte[], byte[]> consumer, String study)
      throws IOException {
    List<String> windows = new ArrayList<>();
    if (consumer.assignment().isEmpty()) {
      LockSupport.parkNanos(POLL.toNanos());
      assign(consumer, study);
      return windows;
    }
    for (ConsumerRecord<byte[], byte[]> message : consumer.poll(POLL)) {
      LiveForm.asJson(message.value()).forEach(window -> windows.add(new String(window, UTF_8)));
    }
    return windows;
  }
}
