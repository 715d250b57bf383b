package io.myolake.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.myolake.engine.internal.table.CorrectedWindow;
import io.myolake.engine.internal.table.PredictionTable;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.Topics;
import io.myolake.schemas.internal.live.LiveForm;
import io.myolake.schemas.internal.live.LiveWindow;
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
import java.util.concurrent.ExecutorService;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.flink.metrics.Counter;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/**
 * Writes windows to their study's live topic, on a thread of its own. While that falls behind or
 * fails, they are dropped.
 */
final class LiveSender implements Closeable {
  private static final System.Logger LOG = System.getLogger(LiveSender.class.getName());
  private static final Duration PATIENCE = Duration.ofSeconds(3);
  private static final Duration KEPT = Duration.ofMinutes(10);

  /**
   * How long a topic that has failed is left alone, so that waiting for it does not hold up the
   * others.
   */
  private static final Duration REST = Duration.ofMinutes(1);

  /** The windows that may wait, in values of features. */
  private static final long MOST_VALUES = 8 << 20;

  private final Wiring wiring;
  private final LiveForm form;
  private final InstantSource clock;
  private final Counter dropped;
  private final ExecutorService thread = Threads.single("live");
  private final AtomicLong waiting = new AtomicLong();
  private final Map<String, String> topics = new HashMap<>();
  private final Map<String, Instant> failed = new ConcurrentHashMap<>();
  private final Set<String> made = ConcurrentHashMap.newKeySet();
  private volatile @Nullable Producer<byte[], byte[]> producer;

  /** A window with its predictions. */
  record Told(CorrectedWindow window, List<PredictionTable.Row> predictions) {}

  /** The counter takes the windows for which there was no room. */
  LiveSender(Wiring wiring, LiveForm form, InstantSource clock, Counter dropped) {
    this.wiring = wiring;
    this.form = form;
    this.clock = clock;
    this.dropped = dropped;
  }

  /** Takes some windows of one stream, and returns at once. */
  void send(List<Told> windows) {
    long each = 100;
    for (float[] feature : windows.get(0).window.plain().values().values()) {
      each += feature.length;
    }
    long values = each * windows.size();
    if (waiting.get() > MOST_VALUES) {
      dropped.inc(windows.size());
      return;
    }
    waiting.addAndGet(values);
    thread.execute(
        () -> {
          waiting.addAndGet(-values);
          RecordingId id = windows.get(0).window.at().id();
          String topic = topics.computeIfAbsent(id.study(), Topics::live);
          try {
            write(topic, id.subjectKey().getBytes(UTF_8), windows);
          } catch (KafkaException e) {
            fail(topic, e);
          }
        });
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback takes the failure.
  private void write(String topic, byte[] key, List<Told> windows) {
    if (rests(topic)) {
      return;
    }
    if (made.add(topic)) {
      make(topic);
    }
    for (byte[] message : form.encode(windows.stream().map(this::shown).toList())) {
      if (!rests(topic)) {
        producer()
            .send(
                new ProducerRecord<>(topic, key, message),
                (sent, error) -> {
                  if (error != null) {
                    fail(topic, error);
                  }
                });
      }
    }
  }

  private LiveWindow shown(Told told) {
    CorrectedWindow window = told.window;
    boolean features = wiring.liveFeatures();
    return new LiveWindow(
        window.at().id(),
        window.at().stream().name(),
        window.at().recipe(),
        window.plain().firstSample(),
        window.start(),
        window.end(),
        window.plain().label(),
        window.plain().position(),
        window.flags(),
        window.channelFlags(),
        features ? window.plainColumns() : Map.of(),
        features && window.corrected().correction() != null ? window.correctedColumns() : Map.of(),
        told.predictions.isEmpty()
            ? List.of()
            : told.predictions.stream().map(LiveSender::shown).toList());
  }

  private static LiveWindow.Prediction shown(PredictionTable.Row row) {
    return new LiveWindow.Prediction(
        row.name(),
        row.model(),
        row.voted(),
        row.raw(),
        requireNonNullElse(row.values(), Map.of()),
        row.confidence(),
        row.rejected());
  }

  private boolean rests(String topic) {
    Instant since = failed.get(topic);
    return since != null && since.plus(REST).isAfter(clock.instant());
  }

  private void fail(String topic, Exception error) {
    if (!rests(topic)) {
      failed.put(topic, clock.instant());
      // It may have been deleted.
      made.remove(topic);
      LOG.log(System.Logger.Level.WARNING, "Cannot send to " + topic, error);
    }
  }

  private Producer<byte[], byte[]> producer() {
    Producer<byte[], byte[]> own = producer;
    if (own == null) {
      Map<String, Object> settings = new HashMap<>(wiring.kafka());
      settings.put(ProducerConfig.ACKS_CONFIG, "1");
      settings.put(ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG, false);
      settings.put(ProducerConfig.BATCH_SIZE_CONFIG, 128 << 10);
      settings.put(ProducerConfig.LINGER_MS_CONFIG, 5);
      // While the broker is busy, windows gather into larger requests.
      settings.put(ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION, 1);
      settings.put(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, Topics.MESSAGE_BYTES);
      settings.put(ProducerConfig.MAX_BLOCK_MS_CONFIG, PATIENCE.toMillis());
      own = new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer());
      producer = own;
    }
    return own;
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
    Threads.finish(thread, PATIENCE);
    Producer<byte[], byte[]> own = producer;
    if (own != null) {
      own.close(PATIENCE);
    }
  }
}
