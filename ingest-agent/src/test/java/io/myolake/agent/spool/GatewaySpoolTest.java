package io.myolake.agent.spool;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.myolake.agent.live.Messages;
import io.myolake.schemas.Frame;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One spool for several bands. */
class GatewaySpoolTest {
  private static final int BANDS = 3;

  @TempDir Path folder;

  private static Recording recording(int band, String name) {
    return Recording.of(new RecordingId("study", "p" + band, "1", name), Instant.EPOCH);
  }

  private static void add(SpoolWriter writer, int band, String name, int slice) {
    long goal = writer.accepted().getOrDefault("emg", 0L) + 100;
    writer.outlet(band).add(recording(band, name), SpoolTest.slice(slice));
    await()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(1))
        .until(() -> writer.accepted().getOrDefault("emg", 0L) == goal);
  }

  private static SpoolWriter writer(Spool spool) throws IOException {
    return new SpoolWriter(spool, Messages.NONE, frame -> {}, BANDS, Duration.ofMillis(1));
  }

  /** Each frame as its number, with e for an end and a dash if it has no samples. */
  private static Map<String, String> byRecording(List<Frame> frames) {
    return frames.stream()
        .collect(
            Collectors.groupingBy(
                frame -> frame.recording().id().subject() + frame.recording().id().name(),
                Collectors.mapping(
                    frame ->
                        frame.sequence()
                            + (frame.last() ? "e" : frame.blocks().isEmpty() ? "-" : ""),
                    Collectors.joining(" "))));
  }

  @Test
  void afterAKillEveryRecordingIsEndedEvenOneWhoseFilesHaveGone() throws Exception {
    try (Spool spool = new Spool(folder, 40_000);
        SpoolWriter writer = writer(spool)) {
      add(writer, 0, "r", 0);
      add(writer, 1, "r", 0);
      writer.outlet(1).end();
      for (int slice = 0; slice < 30; slice++) {
        add(writer, 2, "r", slice);
        SpoolTest.send(spool, Integer.MAX_VALUE, Messages.NONE);
      }
    }
    assertThat(SpoolTest.segments(folder))
        .hasSize(1)
        .noneMatch(file -> file.toString().endsWith("01.spool"));

    assertThat(byRecording(SpoolTest.restart(folder, Messages.NONE)))
        .isEqualTo(Map.of("p0r", "1e", "p2r", "30e"));
    assertThat(SpoolTest.segments(folder)).isEmpty();
  }

  @Test
  void damageCostsOnlyItsOwnFramesEndsNoOtherRecordingAndPassesNoSamplesOn() throws Exception {
    long[] damaged = new long[2];
    try (Spool spool = new Spool(folder, 1 << 20);
        SpoolWriter writer = writer(spool)) {
      for (int band = 0; band < BANDS; band++) {
        add(writer, band, "r", 0);
      }
      damaged[0] = Files.size(spool.path(1));
      add(writer, 0, "r", 1);
      writer.outlet(1).end();
      add(writer, 2, "r", 1);
      damaged[1] = Files.size(spool.path(1));
      add(writer, 2, "r", 2);
      add(writer, 1, "next", 0);
      add(writer, 0, "r", 2);
    }
    byte[] bytes = Files.readAllBytes(SpoolTest.segments(folder).get(0));
    Arrays.fill(bytes, (int) damaged[0], (int) damaged[1], (byte) 7);
    Files.write(SpoolTest.segments(folder).get(0), bytes);

    List<Frame> frames = SpoolTest.restart(folder, Messages.NONE);

    assertThat(byRecording(frames))
        .containsAllEntriesOf(Map.of("p0r", "0 1- 2 3e", "p1next", "0 1e", "p2r", "0 1- 2 3e"));
    assertThat(byRecording(frames).get("p1r")).startsWith("0 1e");
    assertThat(frames)
        .flatMap(Frame::rejects)
        .hasSize(3)
        .allMatch(reject -> reject.reason().contains("damaged") && !reject.bytes().hasRemaining());
  }
}
