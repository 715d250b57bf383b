package io.myolake.jobs.internal;

import io.myolake.lakehouse.internal.TopicIds;
import io.myolake.schemas.Topics;
import io.myolake.schemas.internal.ReportedOffsets;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * Tells Kafka how far the tables have come, as {@link ReportedOffsets}. They are for whoever
 * watches the job, which itself restores from checkpoints alone. The connector's own report would
 * come before the commit, and up to ten seconds late on a quiet topic.
 */
final class OffsetReporter {
  private final Admin admin;
  private final String cluster;
  private final TopicIds ids;

  OffsetReporter(Admin admin, String cluster, TopicIds ids) {
    this.admin = admin;
    this.cluster = cluster;
    this.ids = ids;
  }

  Future<Void> report(Map<TopicPartition, Long> reached) {
    Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
    reached.forEach(
        (partition, offset) -> {
          String id = ids.of(cluster, partition.topic());
          offsets.put(
              partition, new OffsetAndMetadata(id == null ? 0 : offset, Objects.toString(id, "")));
        });
    return offsets.isEmpty()
        ? CompletableFuture.completedFuture(null)
        : admin.alterConsumerGroupOffsets(Topics.GROUP, offsets).all();
  }
}
