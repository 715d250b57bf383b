package io.myolake.agent.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myolake.schemas.RecordingId;
import io.myolake.schemas.Topics;
import io.myolake.schemas.internal.FrameChecksum;
import io.myolake.schemas.internal.FrameSignature;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Puts encoded frames into Kafka's messages, with their checksums, and with signatures where it has
 * their subjects' keys.
 */
final class FrameMessages {
  private final Map<String, byte[]> keys;

  /** Takes the client's settings. */
  FrameMessages(Map<String, String> kafka) {
    keys = FrameSignature.keys(kafka.getOrDefault(FrameSignature.KEYS, ""));
  }

  ProducerRecord<byte[], byte[]> of(RecordingId id, byte[] frame) {
    String subject = id.subjectKey();
    ProducerRecord<byte[], byte[]> message =
        new ProducerRecord<>(Topics.frames(id.study()), subject.getBytes(UTF_8), frame);
    message.headers().add(FrameChecksum.HEADER, FrameChecksum.of(frame));
    byte[] key = keys.get(subject);
    if (key != null) {
      message.headers().add(FrameSignature.HEADER, FrameSignature.of(key, frame));
    }
    return message;
  }
}
