package io.myolake.infra.internal;

import io.myolake.schemas.AgentReport;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.Topics;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.compress.Compression;
import org.apache.kafka.common.record.FileRecords;
import org.apache.kafka.common.record.MemoryRecords;
import org.apache.kafka.common.record.Record;
import org.apache.kafka.common.record.RecordBatch;
import org.apache.kafka.common.record.SimpleRecord;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.common.utils.Utils;

/**
 * Carries agents' reports over the erasing of a broker that has stopped. Only they tell of frames
 * that are missing at a recording's end.
 *
 * <p>It writes the broker's files itself: a report that was sent again would get a new time, and a
 * device that has long been silent would seem alive.
 */
public final class KeptReports {
  /** The next log of a partition, in a file that Kafka passes over. */
  private static final String KEPT = "kept-reports";

  private static final String FIRST_SEGMENT = "00000000000000000000.log";

  private record Heard(AgentReport report, long millis) {}

  private KeptReports() {}

  /** Sets the latest report of some recordings aside, for the erasing that follows. */
  public static void prepare(Path broker, Predicate<RecordingId> keeps) throws IOException {
    for (Path partition : partitions(broker)) {
      Map<RecordingId, Heard> latest = read(partition);
      latest.keySet().removeIf(keeps.negate());
      try (FileChannel file =
          FileChannel.open(
              partition.resolve(KEPT),
              StandardOpenOption.CREATE,
              StandardOpenOption.WRITE,
              StandardOpenOption.TRUNCATE_EXISTING)) {
        long offset = 0;
        for (Heard heard : latest.values()) {
          batch(heard, offset++).writeFullyTo(file);
        }
        file.force(true);
      }
    }
  }

  /**
   * Makes what has been set aside a partition's whole log. It may be done again.
   *
   * @return false if the folder has nothing set aside
   */
  public static boolean install(Path folder) throws IOException {
    if (!Files.exists(folder.resolve(KEPT))) {
      return false;
    }
    for (Path file : Folders.list(folder)) {
      if (!Set.of(KEPT, "partition.metadata").contains(file.getFileName().toString())) {
        Files.delete(file);
      }
    }
    Utils.flushFileIfExists(
        Files.copy(
            folder.resolve(KEPT),
            folder.resolve(FIRST_SEGMENT),
            StandardCopyOption.REPLACE_EXISTING));
    return true;
  }

  /** Deletes what had been set aside, once the erasing is done. */
  public static void finish(Path broker) throws IOException {
    for (Path partition : partitions(broker)) {
      Files.deleteIfExists(partition.resolve(KEPT));
    }
  }

  /** Kafka names a partition's folder by its topic and number. A deleted one has a longer name. */
  private static List<Path> partitions(Path broker) throws IOException {
    return Folders.list(broker).stream()
        .filter(
            folder -> folder.getFileName().toString().matches(Topics.AGENTS.pattern() + "-\\d+"))
        .toList();
  }

  private static Map<RecordingId, Heard> read(Path partition) throws IOException {
    Map<RecordingId, Heard> latest = new LinkedHashMap<>();
    for (Path segment : Folders.list(partition)) {
      if (segment.toString().endsWith(".log")) {
        try (FileRecords records = FileRecords.open(segment.toFile())) {
          for (Record message : records.records()) {
            if (message.hasValue()) {
              AgentReport.decode(Utils.toArray(message.value()))
                  .ifPresent(
                      report -> {
                        latest.remove(report.id());
                        latest.put(
                            report.id(),
                            new Heard(
                                report, ReportTime.of(message.headers(), message.timestamp())));
                      });
            }
          }
        } catch (KafkaException e) {
          // Damaged reports must not hold up an erasure.
          System.getLogger(KeptReports.class.getName())
              .log(System.Logger.Level.WARNING, "Cannot read all of " + segment, e);
        }
      }
    }
    return latest;
  }

  /** The report's last frame is then in no partition, since all that Kafka had is stored. */
  private static MemoryRecords batch(Heard heard, long offset) {
    AgentReport old = heard.report;
    AgentReport report =
        new AgentReport(
            old.id(),
            old.device(),
            old.placement(),
            old.time(),
            old.lastFrame(),
            old.accepted(),
            old.sent(),
            old.ended(),
            -1,
            -1,
            old.agent());
    return MemoryRecords.withRecords(
        RecordBatch.CURRENT_MAGIC_VALUE,
        offset,
        Compression.NONE,
        TimestampType.CREATE_TIME,
        new SimpleRecord(heard.millis, report.key(), report.encode()));
  }
}
