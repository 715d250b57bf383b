package io.myolake.benchmarks.speed;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.internal.Landing;
import io.myolake.schemas.Topics;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.iceberg.DataFile;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;

/** Follows how far the tables are behind the devices, and what waits in landed files. */
final class LagWatch implements Closeable {
  private final Admin admin;
  private final Lake lake;
  private final Map<TopicPartition, OffsetSpec> partitions = new HashMap<>();
  private final long before;

  /** The looks whose frames are not all in the tables yet, the oldest first. */
  private final Deque<Look> looks = new ArrayDeque<>();

  private double landedBytes;
  private double landedPeak;

  /**
   * The landed bytes before the latest round of upkeep, and the fewest after it; NaN before the
   * first.
   */
  private double beforeUpkeep = Double.NaN;

  private double afterUpkeep = Double.NaN;

  /** How many frames the devices had made, and where Kafka's partitions ended. */
  private record Look(long nanos, long made, Map<TopicPartition, Long> ends) {}

  LagWatch(Path home, Map<String, String> kafka) throws IOException, InterruptedException {
    admin = Admin.create(new HashMap<String, Object>(kafka));
    lake = Lake.open(home.resolve("lake"));
    Map<TopicPartition, Long> stored = stored();
    stored.keySet().stream()
        .filter(each -> each.topic().equals(Topics.frames(Load.STUDY)))
        .forEach(each -> partitions.put(each, OffsetSpec.latest()));
    before = sum(stored);
  }

  private static long sum(Map<TopicPartition, Long> offsets) {
    return offsets.values().stream().mapToLong(Long::longValue).sum();
  }

  /**
   * In seconds, since the last look at which the tables' present frames were all that had been
   * made, in any partition.
   */
  double lag(long made) throws IOException, InterruptedException {
    long now = System.nanoTime();
    Map<TopicPartition, Long> ends = new HashMap<>();
    await(admin.listOffsets(partitions).all())
        .forEach((partition, end) -> ends.put(partition, end.offset()));
    looks.add(new Look(now, made, ends));
    Map<TopicPartition, Long> stored = stored();
    Look latest = looks.remove();
    while (!looks.isEmpty()
        && looks.element().made <= sum(stored) - before
        && looks.element().ends.entrySet().stream()
            .allMatch(end -> end.getValue() <= stored.getOrDefault(end.getKey(), 0L))) {
      latest = looks.remove();
    }
    looks.addFirst(latest);
    return BenchmarkContext.secondsSince(latest.nanos);
  }

  private Map<TopicPartition, Long> stored() throws IOException, InterruptedException {
    Map<TopicPartition, Long> stored = new HashMap<>();
    await(admin.listConsumerGroupOffsets(Topics.GROUP).partitionsToOffsetAndMetadata())
        .forEach((partition, offset) -> stored.put(partition, offset.offset()));
    return stored;
  }

  private static <T> T await(Future<T> answer) throws IOException, InterruptedException {
    try {
      return answer.get();
    } catch (ExecutionException e) {
      throw new IOException("Cannot read the job's offsets: " + e.getMessage(), e);
    }
  }

  void measureLanded() throws IOException {
    double bytes = 0;
    for (LakeTable name : List.of(LakeTable.FRAMES, LakeTable.FEATURES)) {
      bytes +=
          Landing.files(lake.table(name)).stream()
              .flatMap(List::stream)
              .mapToLong(DataFile::fileSizeInBytes)
              .sum();
    }
    landedPeak = Math.max(landedPeak, bytes);
    if (bytes < landedBytes) {
      beforeUpkeep = landedPeak;
      afterUpkeep = bytes;
    }
    landedBytes = bytes;
  }

  /**
   * If upkeep is slower than the job, more is left after a round than there was before it. Empty if
   * none has run.
   */
  Optional<Figure> landed() {
    return Double.isNaN(afterUpkeep)
        ? Optional.empty()
        : Optional.of(
            Figure.of(
                    "Landed frames and features after the last round of upkeep",
                    afterUpkeep / 1e9,
                    "GB")
                .against("at their peak", beforeUpkeep / 1e9)
                .atMost(0.75));
  }

  @Override
  public void close() {
    lake.close();
    admin.close();
  }
}
