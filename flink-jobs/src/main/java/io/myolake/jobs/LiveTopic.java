package io.myolake.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.myolake.jobs.recording.Predicting;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.write.PredictionRow;
import io.myolake.lakehouse.write.WindowRow;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.Topics;
import io.myolake.training.Roster;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/**
 * Sends predictions to their study's live topic as JSON, the moment that they are made. After a
 * restart some come twice, and while the topic cannot be reached none do: the table is the record.
 */
final class LiveTopic implements Predicting, Closeable {
  private static final System.Logger LOG = System.getLogger(LiveTopic.class.getName());
  private static final JsonFactory JSON = new JsonFactory();
  private static final int VERSION = 1;
  private static final Duration PATIENCE = Duration.ofSeconds(3);
  private static final Duration KEPT = Duration.ofMinutes(10);

  /**
   * How long a topic that has failed is left alone, so that waiting for it does not hold up the
   * tables.
   */
  private static final Duration REST = Duration.ofMinutes(1);

  private final Map<String, String> kafka;
  private final Roster roster;
  private final Map<String, Instant> failed = new ConcurrentHashMap<>();
  private final Set<String> made = new HashSet<>();
  private @Nullable Producer<byte[], byte[]> producer;

  LiveTopic(Map<String, String> kafka, Roster roster) {
    this.kafka = kafka;
    this.roster = roster;
  }

  @Override
  public List<Roster.Entry> models(RecordingId id) {
    return roster.of(Subject.of(id));
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // The callback takes the failure.
  public void tell(WindowRow window, PredictionRow prediction) {
    String topic = Topics.live(window.recording().study());
    if (failed.getOrDefault(topic, Instant.MIN).plus(REST).isAfter(Instant.now())) {
      return;
    }
    if (made.add(topic)) {
      make(topic);
    }
    if (producer == null) {
      Map<String, Object> settings = new HashMap<>(kafka);
      settings.put(ProducerConfig.LINGER_MS_CONFIG, 0);
      settings.put(ProducerConfig.MAX_BLOCK_MS_CONFIG, PATIENCE.toMillis());
      producer =
          new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer());
    }
    producer.send(
        new ProducerRecord<>(
            topic, window.recording().subjectKey().getBytes(UTF_8), json(window, prediction)),
        (sent, error) -> {
          if (error != null
              && !failed.getOrDefault(topic, Instant.MIN).plus(REST).isAfter(Instant.now())) {
            failed.put(topic, Instant.now());
            LOG.log(System.Logger.Level.WARNING, "Cannot send to " + topic, error);
          }
        });
  }

  private void make(String topic) {
    Admin admin = Admin.create(new HashMap<String, Object>(kafka));
    try {
      admin.createTopics(
          List.of(
              new NewTopic(topic, Optional.empty(), Optional.empty())
                  .configs(
                      Map.of(
                          "retention.ms",
                          String.valueOf(KEPT.toMillis()),
                          "segment.ms",
                          String.valueOf(KEPT.toMillis())))));
    } finally {
      // It waits for the answer. A topic that exists, or that this job may not make, is left to the
      // producer.
      admin.close(PATIENCE);
    }
  }

  private static byte[] json(WindowRow window, PredictionRow prediction) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    RecordingId id = window.recording();
    try (JsonGenerator out = JSON.createGenerator(bytes)) {
      out.writeStartObject();
      out.writeNumberField("version", VERSION);
      out.writeStringField("type", "prediction");
      out.writeStringField("study", id.study());
      out.writeStringField("subject", id.subject());
      out.writeStringField("session", id.session());
      out.writeStringField("recording", id.name());
      out.writeStringField("stream", window.stream());
      out.writeNumberField("first_sample", window.firstSample());
      out.writeStringField("end_time", window.end().toString());
      out.writeStringField("name", prediction.name());
      out.writeStringField("model", prediction.model());
      out.writeStringField("class", prediction.voted());
      out.writeStringField("raw_class", prediction.raw());
      out.writeObjectFieldStart("values");
      for (Map.Entry<String, Float> value :
          Objects.requireNonNullElse(prediction.values(), Map.<String, Float>of()).entrySet()) {
        out.writeNumberField(value.getKey(), value.getValue());
      }
      out.writeEndObject();
      out.writeNumberField("confidence", prediction.confidence());
      out.writeBooleanField("rejected", prediction.rejected());
      out.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  @Override
  public void close() {
    if (producer != null) {
      producer.close(PATIENCE);
    }
  }
}
