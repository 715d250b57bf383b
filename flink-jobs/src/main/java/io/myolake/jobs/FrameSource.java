package io.myolake.jobs;

import io.myolake.jobs.state.FormatType;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.write.Progress;
import io.myolake.schemas.Topics;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.KafkaSourceOptions;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.util.Collector;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/** Reads the topics of all studies. */
final class FrameSource {
  private FrameSource() {}

  static KafkaSource<FrameMessage> create(Wiring wiring) {
    Properties settings = new Properties();
    // A fetch costs the broker more than a frame does, so each waits a moment for more.
    settings.setProperty(ConsumerConfig.FETCH_MIN_BYTES_CONFIG, String.valueOf(1 << 20));
    settings.setProperty(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, "10");
    settings.putAll(wiring.kafka());
    return KafkaSource.<FrameMessage>builder()
        .setProperties(settings)
        .setTopicPattern(Topics.FRAMES)
        // An agent may begin a new study at any time.
        .setProperty(KafkaSourceOptions.PARTITION_DISCOVERY_INTERVAL_MS.key(), "5000")
        .setProperty(KafkaSourceOptions.COMMIT_OFFSETS_ON_CHECKPOINT.key(), "false")
        .setStartingOffsets(new AfterTheTables(wiring))
        .setDeserializer(new Keying())
        .build();
  }

  private static final class Keying implements KafkaRecordDeserializationSchema<FrameMessage> {
    private static final long serialVersionUID = 1L;

    @Override
    public void deserialize(ConsumerRecord<byte[], byte[]> record, Collector<FrameMessage> out) {
      out.collect(FrameMessage.of(record));
    }

    @Override
    public TypeInformation<FrameMessage> getProducedType() {
      return new FormatType<>(new FrameMessage.Wire());
    }
  }

  /**
   * Where a job without state begins. If Kafka has deleted what comes next, {@link OffsetTracker}
   * reports it.
   */
  private static final class AfterTheTables implements OffsetsInitializer {
    private static final long serialVersionUID = 1L;

    private final Wiring wiring;

    AfterTheTables(Wiring wiring) {
      this.wiring = wiring;
    }

    @Override
    public Map<TopicPartition, Long> getPartitionOffsets(
        Collection<TopicPartition> partitions, PartitionOffsetsRetriever offsets) {
      Map<TopicPartition, Long> starts = new HashMap<>(offsets.beginningOffsets(partitions));
      try (Lake lake = Lake.open(wiring.lake())) {
        Progress progress = Progress.of(lake);
        for (TopicPartition partition : partitions) {
          String log = Topics.log(wiring.cluster(), partition.topic(), partition.partition());
          starts.merge(partition, progress.of(log), Math::max);
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      return starts;
    }

    @Override
    @SuppressWarnings("deprecation") // The connector's interface names this type.
    public org.apache.kafka.clients.consumer.OffsetResetStrategy getAutoOffsetResetStrategy() {
      return org.apache.kafka.clients.consumer.OffsetResetStrategy.EARLIEST;
    }
  }
}
