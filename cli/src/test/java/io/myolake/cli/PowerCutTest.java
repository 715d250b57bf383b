package io.myolake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.myolake.agent.kafka.FrameSender;
import io.myolake.infra.Backlog;
import io.myolake.infra.EmbeddedKafka;
import io.myolake.schemas.Frame;
import io.myolake.schemas.FrameCodec;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.Topics;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.apache.kafka.common.record.MemoryRecords;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A broker that loses all that it had not forced to the disk. Java's flight recorder shows what
 * that is.
 */
@Tag("slow")
class PowerCutTest {
  @TempDir Path folder;

  @Test
  void everyFrameThatWasAcknowledgedIsThereAfterwards() throws Exception {
    Path logs = folder.resolve("kafka");
    Path after = folder.resolve("after");
    Path events = folder.resolve("files.jfr");
    List<Frame> frames = new ArrayList<>();
    try (EmbeddedKafka broker = EmbeddedKafka.start(logs);
        Backlog topics = new Backlog(broker.clientSettings());
        FrameSender sender = new FrameSender(broker.clientSettings());
        jdk.jfr.Recording recorder = new jdk.jfr.Recording()) {
      topics.create(List.of(Topics.frames("default")), 2);
      Stream.of("jdk.FileWrite", "jdk.FileForce")
          .forEach(event -> recorder.enable(event).withoutThreshold());
      recorder.start();
      for (int sequence = 0; sequence < 40; sequence++) {
        frames.add(
            new Frame(
                Recording.of(
                    new RecordingId("default", "p" + sequence % 5, "1", "r"), Instant.EPOCH),
                1,
                sequence,
                false,
                List.of(),
                List.of()));
        sender.send(frames.get(sequence));
        if (sequence % 3 == 0) {
          sender.flush();
        }
      }
      recorder.stop();
      recorder.dump(events);
      keepForced(logs, after, events);
    }

    Set<Frame> found = new HashSet<>();
    try (Stream<Path> files = Files.walk(after)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        for (org.apache.kafka.common.record.Record message :
            MemoryRecords.readableRecords(ByteBuffer.wrap(Files.readAllBytes(file))).records()) {
          found.add(FrameCodec.decode(Utils.toArray(message.value())));
        }
      }
    }
    assertThat(found).containsExactlyInAnyOrderElementsOf(frames);
  }

  /** Copies of the files of frames, cut where each was last forced. */
  private static void keepForced(Path logs, Path copies, Path events) throws IOException {
    Map<String, Long> written = new HashMap<>();
    Map<String, Long> forced = new HashMap<>();
    for (RecordedEvent event :
        RecordingFile.readAllEvents(events).stream()
            .sorted(Comparator.comparing(RecordedEvent::getStartTime))
            .toList()) {
      String path = String.valueOf(event.getString("path"));
      if (path.startsWith(logs.resolve(Topics.frames("default")).toString())
          && path.endsWith(".log")) {
        if (event.hasField("bytesWritten")) {
          written.merge(path, event.getLong("bytesWritten"), Long::sum);
        } else {
          forced.put(path, written.getOrDefault(path, 0L));
        }
      }
    }
    for (Map.Entry<String, Long> file : forced.entrySet()) {
      Files.write(
          Files.createTempFile(Files.createDirectories(copies), "", ".log"),
          Arrays.copyOf(Files.readAllBytes(Path.of(file.getKey())), file.getValue().intValue()));
    }
  }
}
