package io.myolake.jobs;

import io.myolake.schemas.Topics;
import java.io.Closeable;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * Tells Kafka how far the tables have come, as the offsets of {@link Topics#GROUP}. They are for
 * whoever watches the job, which itself restores from checkpoints alone. The connector's own report
 * would come before the commit, and up to ten seconds late on a quiet topic.
 */
final class OffsetReporter implements Closeable {
  private final Admin admin;
  private final String cluster;

  OffsetReporter(Wiring wiring) {
    admin = wiring.admin();
    cluster = wiring.cluster();
  }

  /** Does not wait: a report that is lost is made good by the next. */
  void report(Map<String, Long> progress) {
    Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
    progress.forEach(
        (log, offset) ->
            Topics.partition(cluster, log)
                .ifPresent(
                    own ->
                        offsets.put(
                            new TopicPartition(own.getKey(), own.getValue()),
                            new OffsetAndMetadata(offset))));
    if (!offsets.isEmpty()) {
      admin.alterConsumerGroupOffsets(Topics.GROUP, offsets);
    }
  }

  @Override
  public void close() {
    admin.close(Duration.ofSeconds(1));
  }
}
