package io.myolake.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myolake.jobs.state.Bytes;
import io.myolake.jobs.state.Format;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.write.Origin;
import io.myolake.schemas.Frame;
import io.myolake.schemas.FrameCodec;
import io.myolake.schemas.InvalidFrameException;
import io.myolake.schemas.Reject;
import io.myolake.schemas.Topics;
import io.myolake.schemas.internal.FrameAdmission;
import io.myolake.schemas.internal.FrameChecksum;
import io.myolake.schemas.internal.FrameSignature;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/**
 * A Kafka message, still encoded.
 *
 * @param key the subject, as the frame itself names it
 * @param millis the message's timestamp
 * @param since the offset from which the job's state has seen every message of the partition
 * @param lost how many messages just before it Kafka has deleted unread
 * @param damage why its bytes are not those that were sent; null if nothing says so
 * @param signature empty if it has none
 */
@SuppressWarnings("ArrayRecordComponent") // Messages are never compared.
record FrameMessage(
    String key,
    String topic,
    int partition,
    long offset,
    long millis,
    long since,
    long lost,
    byte[] bytes,
    @Nullable String damage,
    byte[] signature) {
  /** The end of the year 9999. A producer sets the timestamp, and may set it to anything. */
  private static final long LATEST_MILLIS = 253_402_300_799_000L;

  /** Thrown for a message that holds no frame which the job can take. */
  static final class Refused extends Exception {
    private static final long serialVersionUID = 1L;

    Refused(@Nullable String reason) {
      super(reason);
    }
  }

  static FrameMessage of(ConsumerRecord<byte[], byte[]> record) {
    byte[] bytes = record.value() == null ? new byte[0] : record.value();
    Header checksum = record.headers().lastHeader(FrameChecksum.HEADER);
    String damage =
        checksum == null ? null : FrameChecksum.mismatch(bytes, checksum.value()).orElse(null);
    // The damage may be in the subject's name, and a withdrawal must still find the bytes.
    String key = damage == null ? keyInFrame(bytes) : keyOfSender(record).orElse(keyInFrame(bytes));
    Header signature = record.headers().lastHeader(FrameSignature.HEADER);
    return new FrameMessage(
        key,
        record.topic(),
        record.partition(),
        record.offset(),
        record.timestamp(),
        0,
        0,
        bytes,
        damage,
        signature == null || signature.value() == null ? new byte[0] : signature.value());
  }

  private static String keyInFrame(byte[] bytes) {
    try {
      return FrameCodec.subjectKey(bytes);
    } catch (InvalidFrameException e) {
      // It fails again when it is decoded whole, and is rejected there.
      return "";
    }
  }

  /** Kafka's key, if it names a subject of the topic's study. */
  private static Optional<String> keyOfSender(ConsumerRecord<byte[], byte[]> record) {
    try {
      Subject subject = Subject.ofKey(record.key() == null ? "" : new String(record.key(), UTF_8));
      return Optional.of(subject.key())
          .filter(key -> Topics.frames(subject.study()).equals(record.topic()));
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      return Optional.empty();
    }
  }

  Frame frame() throws Refused {
    if (damage != null) {
      throw new Refused(damage);
    }
    Frame frame;
    try {
      frame = FrameCodec.decode(bytes);
    } catch (InvalidFrameException e) {
      throw new Refused(e.getMessage());
    }
    Optional<String> refusal = FrameAdmission.refusal(frame);
    if (refusal.isPresent()) {
      throw new Refused(refusal.get());
    }
    return frame;
  }

  Origin origin(String cluster) {
    return new Origin(
        Topics.log(cluster, topic, partition),
        offset,
        Instant.ofEpochMilli(Math.min(Math.max(millis, 0), LATEST_MILLIS)));
  }

  FrameMessage after(long unbrokenSince, long lostBefore) {
    return new FrameMessage(
        key, topic, partition, offset, millis, unbrokenSince, lostBefore, bytes, damage, signature);
  }

  Reject rejected(String reason) {
    return new Reject(place(), reason, ByteBuffer.wrap(bytes));
  }

  String place() {
    return topic + "-" + partition + "@" + offset;
  }

  /** Messages between the source and the subjects' operator. No snapshot holds any. */
  static final class Wire implements Format<FrameMessage> {
    private static final long serialVersionUID = 1L;

    @Override
    public Class<FrameMessage> type() {
      return FrameMessage.class;
    }

    @Override
    public int version() {
      return 1;
    }

    @Override
    public void write(FrameMessage message, DataOutput out) throws IOException {
      out.writeUTF(message.key);
      out.writeUTF(message.topic);
      out.writeInt(message.partition);
      out.writeLong(message.offset);
      out.writeLong(message.millis);
      out.writeLong(message.since);
      out.writeLong(message.lost);
      Bytes.write(out, message.bytes);
      Bytes.writeOptional(out, message.damage);
      Bytes.write(out, message.signature);
    }

    @Override
    public FrameMessage read(int version, DataInput in) throws IOException {
      return new FrameMessage(
          in.readUTF(),
          in.readUTF(),
          in.readInt(),
          in.readLong(),
          in.readLong(),
          in.readLong(),
          in.readLong(),
          Bytes.read(in),
          Bytes.readOptional(in),
          Bytes.read(in));
    }
  }
}
