package io.myolake.jobs;

import io.myolake.jobs.state.Bytes;
import io.myolake.jobs.state.Format;
import io.myolake.lakehouse.write.Origin;
import io.myolake.schemas.Reject;
import io.myolake.schemas.Topics;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;

/**
 * A Kafka message, still encoded.
 *
 * @param key the subject, as the frame itself names it
 * @param millis the message's timestamp
 * @param since the offset from which the job's state has seen every message of the partition
 * @param lost how many messages just before it Kafka has deleted unread
 */
@SuppressWarnings("ArrayRecordComponent") // Messages are never compared.
record Message(
    String key,
    String topic,
    int partition,
    long offset,
    long millis,
    long since,
    long lost,
    byte[] bytes) {
  /** The end of the year 9999. A producer sets the timestamp, and may set it to anything. */
  private static final long LATEST_MILLIS = 253_402_300_799_000L;

  Origin origin(String cluster) {
    return new Origin(
        Topics.log(cluster, topic, partition),
        offset,
        Instant.ofEpochMilli(Math.min(Math.max(millis, 0), LATEST_MILLIS)));
  }

  Message after(long unbrokenSince, long lostBefore) {
    return new Message(key, topic, partition, offset, millis, unbrokenSince, lostBefore, bytes);
  }

  Reject rejected(String reason) {
    return new Reject(place(), reason, ByteBuffer.wrap(bytes));
  }

  String place() {
    return topic + "-" + partition + "@" + offset;
  }

  /** Messages between the source and the subjects' operator. */
  static final class Wire implements Format<Message> {
    private static final long serialVersionUID = 1L;

    @Override
    public Class<Message> type() {
      return Message.class;
    }

    @Override
    public int version() {
      return 1;
    }

    @Override
    public void write(Message message, DataOutput out) throws IOException {
      out.writeUTF(message.key);
      out.writeUTF(message.topic);
      out.writeInt(message.partition);
      out.writeLong(message.offset);
      out.writeLong(message.millis);
      out.writeLong(message.since);
      out.writeLong(message.lost);
      Bytes.write(out, message.bytes);
    }

    @Override
    public Message read(int version, DataInput in) throws IOException {
      return new Message(
          in.readUTF(),
          in.readUTF(),
          in.readInt(),
          in.readLong(),
          in.readLong(),
          in.readLong(),
          in.readLong(),
          Bytes.read(in));
    }
  }
}
