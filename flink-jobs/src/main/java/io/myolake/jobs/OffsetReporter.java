package io.myolake.jobs;

import java.io.Closeable;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * Tells Kafka how far the tables have come, as the offsets of {@link LiveJob#GROUP}. They are for
 * whoever watches the job, which itself restores from checkpoints alone. The connector's own report
 * would come before the commit, and up to ten seconds late on a quiet topic.
 */
final class OffsetReporter implements Closeable {
  private final Admin admin;
  private final Pattern ownLog;

  OffsetReporter(Map<String, String> kafka, String cluster) {
    admin = Admin.create(new HashMap<String, Object>(kafka));
    ownLog = Pattern.compile(Pattern.quote(cluster) + "\\.(.+)-(\\d+)");
  }

  /** The name under which the tables keep a partition's offset. */
  static String log(String cluster, String topic, int partition) {
    return cluster + "." + topic + "-" + partition;
  }

  /** Does not wait: a report that is lost is made good by the next. */
  void report(Map<String, Long> progress) {
    Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
    progress.forEach(
        (log, offset) -> {
          Matcher name = ownLog.matcher(log);
          if (name.matches()) {
            offsets.put(
                new TopicPartition(name.group(1), Integer.parseInt(name.group(2))),
                new OffsetAndMetadata(offset));
          }
        });
    if (!offsets.isEmpty()) {
      admin.alterConsumerGroupOffsets(LiveJob.GROUP, offsets);
    }
  }

  @Override
  public void close() {
    admin.close(Duration.ofSeconds(1));
  }
}
