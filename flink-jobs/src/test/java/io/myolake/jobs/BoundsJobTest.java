package io.myolake.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import io.myolake.engine.internal.SubjectEngine;
import io.myolake.jobs.reprocess.ReprocessJob;
import io.myolake.jobs.reprocess.Staleness;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.schemas.Block;
import io.myolake.schemas.Frame;
import io.myolake.schemas.FrameCodec;
import io.myolake.schemas.Layout;
import io.myolake.schemas.Limits;
import io.myolake.schemas.Modality;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.SampleClock;
import io.myolake.schemas.Samples;
import io.myolake.schemas.StreamInfo;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What a faulty device sends must neither grow the job's state nor hold up another's frames. */
@Tag("slow")
@Timeout(240)
class BoundsJobTest {
  @TempDir static Path folder;
  private static Rig rig;

  @BeforeAll
  static void start() throws IOException {
    rig = new Rig(folder);
  }

  @AfterAll
  static void stop() throws IOException {
    rig.close();
  }

  private static Block block(
      Modality modality, int channels, double rate, long first, int samples, Instant time) {
    Random random = new Random(first);
    double[][] values = new double[channels][];
    Arrays.setAll(values, channel -> random.ints(samples, -100, 100).asDoubleStream().toArray());
    return new Block(
        new StreamInfo(
            modality.toString(),
            modality,
            Layout.NONE,
            rate,
            null,
            StreamInfo.numbered(channels),
            Map.of()),
        first,
        Samples.narrowest(values, samples),
        List.of(),
        List.of(),
        new SampleClock(first, time, rate),
        null);
  }

  private static Frame frame(
      String subject, String name, long sequence, boolean last, Block... blocks) {
    return new Frame(
        Recording.of(new RecordingId("s", subject, "1", name), Study.START),
        1,
        sequence,
        last,
        List.of(blocks),
        List.of());
  }

  private static long savepointBytes() throws IOException {
    try (Stream<Path> files = Files.walk(rig.state())) {
      return files
          .filter(file -> file.toString().contains("savepoint-"))
          .mapToLong(file -> file.toFile().length())
          .sum();
    }
  }

  /** Ten seconds of EMG and motion. The motion's clock may be another. */
  private static Frame tenSeconds(String subject, int number, Instant emg, Instant motion) {
    return frame(
        subject,
        "r",
        number,
        false,
        block(Modality.EMG, 4, 200, 2000L * number, 2000, emg),
        block(Modality.ACCEL, 3, 50, 500L * number, 500, motion));
  }

  @Test
  void recordingsThatNeverEndDoNotGrowWhateverTheirClocksSay() throws Exception {
    Instant future = Instant.parse("2099-12-31T23:50:00Z");
    List<Long> sizes = new ArrayList<>();
    // Both end at the same place in a minute, since the state holds the open one.
    for (int[] span : new int[][] {{0, 20}, {20, 68}}) {
      List<Frame> frames = new ArrayList<>();
      for (int number = span[0]; number < span[1]; number++) {
        Instant early = Instant.EPOCH.plusSeconds(10L * number);
        Instant late = future.plusSeconds(10L * number);
        frames.add(tenSeconds("1970", number, early, early));
        frames.add(tenSeconds("apart", number, early, late));
        frames.add(
            tenSeconds(
                "swinging",
                number,
                number % 2 == 0 ? early : late,
                number % 3 == 0 ? early : late));
      }
      rig.send(frames);
      rig.run(2);
      sizes.add(savepointBytes());
    }

    assertThat(sizes.get(1)).isLessThan(sizes.get(0) + 20_000);
    assertThat(
            rig.query(
                "select subject, count(*) from features where stream = 'emg' and subject in ('1970', 'apart', 'swinging') group by all order by all"))
        .containsExactly("[1970, 13597]", "[apart, 13597]", "[swinging, 13597]");
  }

  @Test
  void jumpsAndExtremesAreStoredOrRejectedAndOthersGoOn() throws Exception {
    List<Frame> frames = new ArrayList<>();
    for (int number = 0; number < 1100; number++) {
      frames.add(
          frame(
              "jumps",
              "r",
              (long) number << 40,
              false,
              block(
                  Modality.EMG,
                  1,
                  1000,
                  (long) number << 40,
                  10,
                  Study.START.plusSeconds(number))));
    }
    frames.add(
        frame(
            "extremes",
            "wide",
            0,
            true,
            block(Modality.EMG, Limits.CHANNELS, Limits.RATE, 0, 10, Study.START)));
    frames.add(
        frame("extremes", "slow", 0, true, block(Modality.EMG, 1, 1e-9, 0, 2, Instant.EPOCH)));
    frames.add(
        frame(
            "extremes",
            "far",
            0,
            false,
            block(Modality.EMG, 1, 1000, 0, 300, Instant.parse("0001-01-01T00:00:00Z"))));
    frames.add(
        frame(
            "extremes",
            "far",
            1,
            true,
            block(Modality.EMG, 1, 1000, 1L << 52, 300, Instant.parse("9999-12-31T00:00:00Z"))));
    frames.addAll(Study.recording("s", "good", 500));
    rig.send(frames);
    byte[] later = FrameCodec.encode(frames.get(0));
    later[5]++;
    rig.sendRaw("s", "good", System.currentTimeMillis(), later);
    rig.run(1);

    assertThat(rig.query("select windows from totals where subject = 'good'"))
        .containsExactly("[53]");
    assertThat(
            rig.query(
                "select subject, count(*) from frames where subject in ('jumps', 'extremes') group by all order by all"))
        .containsExactly("[extremes, 4]", "[jumps, 1025]");
    assertThat(
            rig.query(
                "select count(*), min(octet_length(bytes)) > 0 from rejects where reason like '%limit of 1024 holes'"))
        .containsExactly("[75, true]");
    assertThat(rig.query("select reason from rejects where subject is null"))
        .singleElement()
        .asString()
        .contains("schema");
  }

  @Test
  void theLongestSilentOfTooManyOpenRecordingsIsLeftToReprocessing() throws Exception {
    List<Frame> first = Study.recording("s", "many", 500);
    List<Frame> frames = new ArrayList<>(first.subList(0, 3));
    for (int number = 0; number < SubjectEngine.MOST_OPEN; number++) {
      frames.add(frame("many", "open" + number, 0, false));
    }
    frames.addAll(first.subList(3, first.size()));
    rig.send(frames);
    rig.run(1);

    assertThat(
            rig.query(
                "select list(sequence order by sequence) from late_frames where subject = 'many'"))
        .containsExactly("[[3, 4, 5]]");
    try (Lake lake = Lake.open(rig.lake())) {
      assertThat(Staleness.of(lake, StoredRecording.all(lake).values()))
          .containsEntry(first.get(0).recording().id(), Staleness.LATE_FRAME);
    }
    rig.run(
        new ReprocessJob(
            rig.address(),
            List.of(first.get(0).recording().id()),
            new ReprocessJob.Options(null, null, false)));
    assertThat(rig.query("select samples, windows from totals where subject = 'many'"))
        .containsExactly("[2999, 53]");
  }
}
