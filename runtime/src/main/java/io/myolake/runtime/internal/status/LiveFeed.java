package io.myolake.runtime.internal.status;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.myolake.schemas.Block;
import io.myolake.schemas.Frame;
import io.myolake.schemas.FrameCodec;
import io.myolake.schemas.InvalidFrameException;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.Topics;
import io.myolake.schemas.internal.FrameChecksum;
import io.myolake.schemas.internal.live.LiveForm;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.jspecify.annotations.Nullable;

/**
 * The last seconds of each live device, from the topics of frames and the live topics. It reads
 * them only when it is asked, so it costs nothing while nobody looks. Not for two threads at once.
 */
public final class LiveFeed implements Closeable {
  public static final Duration SHOWN = Duration.ofSeconds(4);

  /** A device that has sent nothing for so long, and for three of its frames, is silent. */
  private static final Duration SILENCE = Duration.ofSeconds(3);

  /** After so long without a question, it begins anew. */
  private static final Duration UNWATCHED = Duration.ofSeconds(10);

  /** A message that has waited so long is not worth reading. */
  private static final Duration OLD = Duration.ofSeconds(2);

  private static final Duration PATIENCE = Duration.ofSeconds(3);
  private static final Duration READING = Duration.ofMillis(300);
  private static final Duration TOPICS_EVERY = Duration.ofSeconds(2);
  private static final int KEPT_WINDOWS = 64;
  private static final int KEPT_BLOCKS = 1000;
  private static final JsonMapper JSON = new JsonMapper();

  private final Map<RecordingId, Device> devices =
      new TreeMap<>(Comparator.comparing(RecordingId::toString));

  /** By subject, the latest first. They are parsed only if they are shown. */
  private final Map<String, Deque<byte[]>> windows = new HashMap<>();

  private @Nullable KafkaConsumer<byte[], byte[]> consumer;
  private @Nullable Map<String, String> client;
  private Instant asked = Instant.MIN;
  private Instant listed = Instant.MIN;
  private Instant skipped = Instant.MIN;

  /** The last seconds of one recording. */
  public static final class Device {
    public final Recording recording;
    public final Map<String, Deque<Block>> streams = new LinkedHashMap<>();
    private Instant heard = Instant.MIN;
    private Duration frame = Duration.ZERO;
    private boolean silent;
    private final Map<String, JsonNode> latest = new HashMap<>();

    Device(Recording recording) {
      this.recording = recording;
    }

    /** When it last sent a frame; empty unless it has fallen silent. */
    public Optional<Instant> silentSince() {
      return silent ? Optional.of(heard) : Optional.empty();
    }
  }

  /** Those that it has heard and that have not ended. Takes the settings that reach Kafka. */
  public List<Device> devices(Map<String, String> kafka, Instant now) throws IOException {
    if (!kafka.equals(client) || asked.plus(UNWATCHED).isBefore(now)) {
      close();
    }
    asked = now;
    try {
      read(kafka, now);
    } catch (KafkaException e) {
      close();
      throw new IOException("Cannot reach Kafka: " + StatusText.cause(e), e);
    }
    for (Device device : devices.values()) {
      // What was skipped may have had its frames.
      device.silent |=
          Collections.max(List.of(device.heard, skipped))
              .plus(SILENCE)
              .plus(device.frame.multipliedBy(3))
              .isBefore(now);
    }

    windows
        .keySet()
        .retainAll(
            devices.keySet().stream().map(RecordingId::subjectKey).collect(Collectors.toSet()));
    return List.copyOf(devices.values());
  }

  private void read(Map<String, String> kafka, Instant now) {
    if (consumer == null) {
      Map<String, Object> settings = KafkaView.settings(kafka, PATIENCE);
      settings.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "latest");
      consumer =
          new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer());
      client = kafka;
    }
    if (listed.plus(TOPICS_EVERY).isBefore(now)) {
      listed = now;
      consumer.assign(
          KafkaView.partitions(consumer).stream()
              .filter(
                  each ->
                      Topics.FRAMES.matcher(each.topic()).matches()
                          || Topics.LIVE.matcher(each.topic()).matches())
              .toList());
    }
    long deadline = System.nanoTime() + READING.toNanos();
    Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment());
    Set<TopicPartition> behind = new HashSet<>();
    for (Map.Entry<TopicPartition, Long> end : ends.entrySet()) {
      while (consumer.position(end.getKey()) < end.getValue() && System.nanoTime() - deadline < 0) {
        for (ConsumerRecord<byte[], byte[]> message : consumer.poll(Duration.ofMillis(20))) {
          keep(message, now);
          if (Instant.ofEpochMilli(message.timestamp()).plus(OLD).isBefore(now)) {
            behind.add(new TopicPartition(message.topic(), message.partition()));
          }
        }
      }
    }
    // As while a file or a spool is uploaded. The other partitions lose nothing.
    for (TopicPartition partition : behind) {
      long end = ends.getOrDefault(partition, 0L);
      if (consumer.position(partition) < end) {
        consumer.seek(partition, end);
        skipped = now;
      }
    }
  }

  /** Forgets a recording that is known to have ended. */
  public void forget(RecordingId id) {
    devices.remove(id);
  }

  private void keep(ConsumerRecord<byte[], byte[]> message, Instant now) {
    if (message.value() == null) {
      return;
    }
    if (Topics.FRAMES.matcher(message.topic()).matches()) {
      Header checksum = message.headers().lastHeader(FrameChecksum.HEADER);
      if (checksum != null
          && FrameChecksum.mismatch(message.value(), checksum.value()).isPresent()) {
        return;
      }
      try {
        keep(FrameCodec.decode(message.value()), message.topic(), now);
      } catch (InvalidFrameException e) {
        // The job keeps it in rejects.
      }
    } else if (message.key() != null) {
      Deque<byte[]> own =
          windows.computeIfAbsent(new String(message.key(), UTF_8), key -> new ArrayDeque<>());
      own.addFirst(message.value());
      if (own.size() > KEPT_WINDOWS) {
        own.removeLast();
      }
    }
  }

  private void keep(Frame frame, String topic, Instant now) {
    Recording recording = frame.recording();
    // A file is not live, and an agent may speak for its own study alone.
    if (recording.content() != null || !Topics.frames(recording.id().study()).equals(topic)) {
      return;
    }
    if (frame.last()) {
      forget(recording.id());
      return;
    }
    Device device = devices.computeIfAbsent(recording.id(), id -> new Device(recording));
    device.heard = now;
    device.silent = false;
    for (Block block : frame.blocks()) {
      Deque<Block> blocks =
          device.streams.computeIfAbsent(block.stream().name(), name -> new ArrayDeque<>());
      blocks.removeIf(
          old -> old.endSample() > block.firstSample() || !old.stream().equals(block.stream()));
      blocks.add(block);
      device.frame =
          Duration.ofMillis((long) (1000 * block.samples().count() / block.stream().rate()));
      while (blocks.size() > KEPT_BLOCKS
          || (double) (block.endSample() - blocks.element().endSample())
              > (double) SHOWN.toSeconds() * block.stream().rate()) {
        blocks.remove();
      }
    }
  }

  /**
   * That of each stream. One stays until the next comes, whatever else its subject has sent since.
   */
  public Map<String, JsonNode> latestWindows(Device device) throws IOException {
    RecordingId id = device.recording.id();
    Map<String, JsonNode> latest = new HashMap<>();
    for (byte[] message : windows.getOrDefault(id.subjectKey(), new ArrayDeque<>())) {
      List<byte[]> own = LiveForm.asJson(message);
      JsonNode window = JSON.readTree(own.get(own.size() - 1));
      if (window.path("session").asText().equals(id.session())
          && window.path("recording").asText().equals(id.name())) {
        latest.putIfAbsent(window.path("stream").asText(), window);
      }
    }
    device.latest.putAll(latest);
    return Map.copyOf(device.latest);
  }

  @Override
  public void close() {
    if (consumer != null) {
      consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
    consumer = null;
    client = null;
    listed = Instant.MIN;
    devices.clear();
    windows.clear();
  }
}
