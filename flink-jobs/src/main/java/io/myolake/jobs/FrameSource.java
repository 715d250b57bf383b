package io.myolake.jobs;

import io.myolake.jobs.state.FormatType;
import io.myolake.schemas.FrameCodec;
import io.myolake.schemas.InvalidFrameException;
import io.myolake.schemas.Topics;
import java.util.Collection;
import java.util.Map;
import java.util.Properties;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.KafkaSourceOptions;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.util.Collector;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/** Reads the topics of all studies. */
final class FrameSource {
  private FrameSource() {}

  static KafkaSource<Message> create(Map<String, String> kafka) {
    Properties settings = new Properties();
    settings.putAll(kafka);
    return KafkaSource.<Message>builder()
        .setProperties(settings)
        .setTopicPattern(Topics.FRAMES)
        // An agent may begin a new study at any time.
        .setProperty(KafkaSourceOptions.PARTITION_DISCOVERY_INTERVAL_MS.key(), "5000")
        .setProperty(KafkaSourceOptions.COMMIT_OFFSETS_ON_CHECKPOINT.key(), "false")
        .setStartingOffsets(new FromTheStart())
        .setDeserializer(new Keying())
        .build();
  }

  private static final class Keying implements KafkaRecordDeserializationSchema<Message> {
    private static final long serialVersionUID = 1L;

    @Override
    public void deserialize(ConsumerRecord<byte[], byte[]> record, Collector<Message> out) {
      byte[] bytes = record.value() == null ? new byte[0] : record.value();
      String key;
      try {
        key = FrameCodec.subjectKey(bytes);
      } catch (InvalidFrameException e) {
        // It fails again when it is decoded whole, and is rejected there.
        key = "";
      }
      out.collect(
          new Message(
              key, record.topic(), record.partition(), record.offset(), record.timestamp(), bytes));
    }

    @Override
    public TypeInformation<Message> getProducedType() {
      return new FormatType<>(new Message.Wire());
    }
  }

  /**
   * Unlike the connector's own "earliest", this fails rather than skips if unread frames are gone.
   */
  private static final class FromTheStart implements OffsetsInitializer {
    private static final long serialVersionUID = 1L;

    @Override
    public Map<TopicPartition, Long> getPartitionOffsets(
        Collection<TopicPartition> partitions, PartitionOffsetsRetriever offsets) {
      return offsets.beginningOffsets(partitions);
    }

    @Override
    @SuppressWarnings("deprecation") // The connector's interface names this type.
    public org.apache.kafka.clients.consumer.OffsetResetStrategy getAutoOffsetResetStrategy() {
      return org.apache.kafka.clients.consumer.OffsetResetStrategy.NONE;
    }
  }
}
