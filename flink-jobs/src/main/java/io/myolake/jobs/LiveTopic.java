package io.myolake.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myolake.engine.internal.LiveModels;
import io.myolake.engine.internal.WindowModel;
import io.myolake.engine.internal.table.CorrectedWindow;
import io.myolake.engine.internal.table.PredictionTable;
import io.myolake.jobs.internal.PromotedModels;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.write.Origin;
import io.myolake.schemas.Frame;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.Topics;
import io.myolake.training.Roster;
import java.io.Closeable;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/**
 * Sends windows to their study's live topic as JSON, the moment that they are made. After a restart
 * some come twice, and while the topic cannot be reached none do: the table is the record.
 */
final class LiveTopic implements Closeable {
  private static final System.Logger LOG = System.getLogger(LiveTopic.class.getName());

  /** The features of a frame that has waited longer in Kafka are no news. */
  private static final Duration FRESH = Duration.ofMinutes(1);

  private static final Duration PATIENCE = Duration.ofSeconds(3);
  private static final Duration KEPT = Duration.ofMinutes(10);

  /**
   * How long a topic that has failed is left alone, so that waiting for it does not hold up the
   * tables.
   */
  private static final Duration REST = Duration.ofMinutes(1);

  private final Wiring wiring;
  private final Roster roster;
  private final InstantSource clock;
  private final Map<String, Instant> failed = new ConcurrentHashMap<>();
  private final Set<String> made = ConcurrentHashMap.newKeySet();
  private @Nullable Producer<byte[], byte[]> producer;

  LiveTopic(Wiring wiring, Roster roster) {
    this(wiring, roster, InstantSource.system());
  }

  LiveTopic(Wiring wiring, Roster roster, InstantSource clock) {
    this.clock = clock;
    this.wiring = wiring;
    this.roster = roster;
  }

  /**
   * For the windows that a frame completes. Those of files are sent only where a model has
   * answered.
   */
  LiveModels of(Frame frame, Origin origin) {
    boolean fresh =
        frame.recording().content() == null && origin.time().plus(FRESH).isAfter(clock.instant());
    return telling(
        (window, predictions) -> {
          if ((fresh && wiring.liveFeatures()) || !predictions.isEmpty()) {
            send(window, predictions);
          }
        });
  }

  /** For windows that the tables have already. */
  LiveModels silent() {
    return telling((window, predictions) -> {});
  }

  private LiveModels telling(BiConsumer<CorrectedWindow, List<PredictionTable.Row>> listener) {
    return new LiveModels() {
      @Override
      public List<WindowModel> of(RecordingId id) {
        return PromotedModels.of(roster.of(Subject.of(id)));
      }

      @Override
      public void tell(CorrectedWindow window, List<PredictionTable.Row> predictions) {
        listener.accept(window, predictions);
      }
    };
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback takes the failure.
  private void send(CorrectedWindow window, List<PredictionTable.Row> predictions) {
    String topic = Topics.live(window.at().id().study());
    if (failed.getOrDefault(topic, Instant.MIN).plus(REST).isAfter(clock.instant())) {
      return;
    }
    if (made.add(topic)) {
      make(topic);
    }
    if (producer == null) {
      Map<String, Object> settings = new HashMap<>(wiring.kafka());
      settings.put(ProducerConfig.ACKS_CONFIG, "1");
      settings.put(ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG, false);
      settings.put(ProducerConfig.BATCH_SIZE_CONFIG, 128 << 10);
      settings.put(ProducerConfig.LINGER_MS_CONFIG, 5);
      settings.put(ProducerConfig.MAX_BLOCK_MS_CONFIG, PATIENCE.toMillis());
      producer =
          new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer());
    }
    producer.send(
        new ProducerRecord<>(
            topic,
            window.at().id().subjectKey().getBytes(UTF_8),
            LiveMessage.of(window, wiring.liveFeatures(), predictions)),
        (sent, error) -> {
          if (error != null
              && !failed.getOrDefault(topic, Instant.MIN).plus(REST).isAfter(clock.instant())) {
            failed.put(topic, clock.instant());
            // It may have been deleted.
            made.remove(topic);
            LOG.log(System.Logger.Level.WARNING, "Cannot send to " + topic, error);
          }
        });
  }

  private void make(String topic) {
    Admin admin = wiring.admin();
    try {
      admin.createTopics(
          List.of(
              new NewTopic(topic, Optional.empty(), Optional.empty())
                  .configs(
                      Map.of(
                          "retention.ms",
                          String.valueOf(KEPT.toMillis()),
                          "segment.ms",
                          String.valueOf(KEPT.toMillis()),
                          "flush.messages",
                          String.valueOf(Long.MAX_VALUE)))));
    } finally {
      // It waits for the answer. A topic that exists, or that this job may not make, is left to the
      // producer.
      admin.close(PATIENCE);
    }
  }

  @Override
  public void close() {
    if (producer != null) {
      producer.close(PATIENCE);
    }
  }
}
