package io.myolake.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.myolake.engine.internal.table.CorrectedWindow;
import io.myolake.engine.internal.table.StreamContext;
import io.myolake.infra.RunningJob;
import io.myolake.schemas.Block;
import io.myolake.schemas.Frame;
import io.myolake.schemas.FrameCodec;
import io.myolake.schemas.Layout;
import io.myolake.schemas.Modality;
import io.myolake.schemas.Reception;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.SampleClock;
import io.myolake.schemas.Samples;
import io.myolake.schemas.StreamInfo;
import io.myolake.schemas.Topics;
import io.myolake.schemas.internal.FrameChecksum;
import io.myolake.schemas.internal.live.LiveForm;
import io.myolake.signal.correction.Corrected;
import io.myolake.signal.recipe.Recipe;
import io.myolake.signal.window.FeatureWindow;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.metrics.SimpleCounter;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each test sends a study of its own, and compares its rows with those of an undisturbed one. */
@Tag("slow")
@Timeout(180)
class LiveJobTest {
  @TempDir static Path folder;
  private static Rig rig;
  private static List<String> undisturbed;

  @BeforeAll
  static void runUndisturbed() throws Exception {
    rig = new Rig(folder);
    rig.send(Study.frames("plain", Study.SAMPLES));
    rig.run(1);
    undisturbed = rows("plain");
  }

  @AfterAll
  static void stop() throws IOException {
    rig.close();
  }

  /**
   * Every stored sample and every derived row, without the part of an id that stands for the study.
   */
  private static List<String> rows(String study) throws Exception {
    return rig.query(
        Stream.of(
                "samples",
                "features",
                "recordings",
                "streams",
                "totals",
                "rejects",
                "quality",
                "gaps",
                "envelopes",
                "contractions")
            .map(
                table ->
                    "select '"
                        + table
                        + "', regexp_replace(t::varchar, '[0-9a-f]{16}-', '') from (select * exclude (study) from "
                        + table
                        + " where study = '"
                        + study
                        + "') t")
            .collect(Collectors.joining(" union all ", "", " order by all")));
  }

  private static void assertUndisturbed(String study) throws Exception {
    List<String> rows = rows(study);
    assertThat(rows.size()).isEqualTo(undisturbed.size());
    assertThat(rows).isEqualTo(undisturbed);
  }

  /** The early or the late half of each subject's frames. */
  private static List<Frame> half(String study, boolean early) {
    return Study.frames(study, 70).stream()
        .filter(frame -> frame.sequence() < 20 == early)
        .toList();
  }

  private static Frame renumbered(Frame frame, long series, long sequence, boolean last) {
    return new Frame(frame.recording(), series, sequence, last, frame.blocks(), List.of());
  }

  @Test
  void storesEverySampleAndEveryWholeWindow() throws Exception {
    // 57 windows of 200 samples every 50, less the 4 that cover the gap.
    assertThat(
            rig.query(
                "select distinct samples, missing, windows, mains from totals where study = 'plain'"))
        .containsExactly("[2999, 1, 53, 60]");
    assertThat(
            rig.query(
                "select count(*), count(*) filter (mav[2] is null), bool_and(mav is not distinct from mav_corrected) from features where study = 'plain'"))
        .containsExactly("[212, 16, true]");
    assertThat(
            rig.query(
                "select start_time, label, flags from features where study = 'plain' and subject = 'a' and first_sample = 1250"))
        .containsExactly("[2026-03-01T23:59:59.250375Z, fist, [warm-up, gap, mains]]");
    assertThat(undisturbed).hasSize(4 * (Study.SAMPLES + 53 + 3 + 3 + 2 + 3 + 1));
    assertThat(
            rig.query(
                "select distinct first_sample, samples, channels from gaps where study = 'plain' order by all"))
        .containsExactly("[1234, 1, null]", "[2500, 1, [2]]");
  }

  @ParameterizedTest
  @CsvSource({"1, 2", "37, 4", "200, 3"})
  void givesTheSameRowsForAnyFrameSizeAndParallelism(int frameSize, int parallelism)
      throws Exception {
    rig.send(Study.frames("size" + frameSize, frameSize));
    rig.run(parallelism);
    assertUndisturbed("size" + frameSize);
  }

  @Test
  void givesTheSameRowsForFramesDoubledAndReorderedAcrossARestart() throws Exception {
    List<Frame> frames = Study.frames("shuffled", 50);
    frames.addAll(List.copyOf(frames));
    Collections.shuffle(frames, new Random(1));
    rig.send(frames.subList(0, frames.size() / 2));
    rig.run(2);
    rig.send(frames.subList(frames.size() / 2, frames.size()));
    rig.send(Study.frames("shuffled", 50));
    // A whole recording is also known again when it is cut into other frames.
    rig.send(Study.frames("shuffled", 64));
    rig.run(3);
    assertUndisturbed("shuffled");
  }

  /** Without its data folder the writer fails; without its metadata, the commit fails half done. */
  @ParameterizedTest
  @ValueSource(strings = {"data", "metadata"})
  void givesTheSameRowsAfterATaskFails(String part) throws Exception {
    rig.send(half(part, true));
    RunningJob job = rig.start(2, Recipe.defaults());
    rig.drain(job);
    Path broken = rig.lake().resolve("warehouse/myolake/features").resolve(part);
    Path aside = Files.move(broken, folder.resolve("aside"));
    Files.createFile(broken);
    rig.send(half(part, false));
    await().atMost(Duration.ofMinutes(2)).until(() -> !job.failures().isEmpty());
    Files.delete(broken);
    Files.move(aside, broken);
    rig.drain(job);
    job.stop();
    assertUndisturbed(part);
  }

  @Test
  void givesTheSameRowsFromAnOlderSavepoint() throws Exception {
    rig.send(half("older", true));
    rig.run(2);
    Path backup = folder.resolve("backup");
    Path savepoints;
    try (Stream<Path> starts = Files.list(rig.state())) {
      savepoints = starts.max(Comparator.naturalOrder()).orElseThrow().resolve("savepoints");
    }
    // Flink may still be deleting the checkpoints beside them.
    try (Stream<Path> files = Files.walk(savepoints)) {
      for (Path file : files.toList()) {
        Path copy = backup.resolve(rig.state().relativize(file).toString());
        Files.createDirectories(copy.getParent());
        Files.copy(file, copy);
      }
    }
    List<Frame> late = half("older", false);
    rig.send(late.stream().filter(frame -> frame.sequence() < 30).toList());
    rig.run(2);
    Files.move(rig.state(), folder.resolve("newer"));
    Files.move(backup, rig.state());
    rig.send(late);
    rig.run(1);
    assertUndisturbed("older");
  }

  @Test
  void aRecordingKeepsTheRecipeThatItBeganWith() throws Exception {
    rig.send(half("recipe", true));
    rig.run(1);
    rig.send(half("recipe", false));
    rig.send(Study.frames("impossible", 1000));
    RunningJob job = rig.start(2, Recipe.of(null, Map.of("window", "1ms")));
    rig.drain(job);
    job.stop();
    assertUndisturbed("recipe");
    assertThat(
            rig.query(
                "select distinct reason, samples, windows from rejects natural join totals where study = 'impossible'"))
        .containsExactly(
            "[Invalid window 1ms: shorter than 2 samples at 999.7 Hz. Its samples are stored, without features, 2999, 0]");
  }

  @Test
  void rejectsWhatItCannotTakeAndGoesOn() throws Exception {
    List<Frame> good = Study.recording("bad", "a", 1000);
    Frame first = good.get(0);
    Block block = good.get(1).blocks().get(0);
    StreamInfo faster =
        new StreamInfo(
            "emg", Modality.EMG, Layout.RING, 2000, "mV", Study.EMG.channels(), Map.of());
    long now = System.currentTimeMillis();
    rig.sendRaw("bad", "a", now, "not avro".getBytes(UTF_8));
    rig.sendRaw("bad", "a", now, null);
    rig.sendRaw("bad", "a", now, FrameCodec.encode(Study.recording("foreign", "a", 1000).get(0)));
    byte[] sent = FrameCodec.encode(first);
    Header checksum = new RecordHeader(FrameChecksum.HEADER, FrameChecksum.of(sent));
    // A bit of a sample, and one that makes subject "a" into "c". Both frames still decode.
    for (int place : List.of(sent.length / 2, 15)) {
      byte[] flipped = sent.clone();
      flipped[place] ^= 2;
      assertThat(FrameCodec.decode(flipped)).isNotEqualTo(first);
      rig.sendRaw("bad", "a", now, flipped, checksum);
    }
    rig.sendRaw("bad", "a", now, sent, new RecordHeader(FrameChecksum.HEADER, null));
    rig.send(
        List.of(
            first,
            new Frame(
                first.recording().withContent("other"),
                1000,
                1,
                false,
                good.get(1).blocks(),
                List.of()),
            renumbered(good.get(1), 5, 1, false),
            renumbered(first, 1000, 1, false),
            new Frame(
                first.recording(),
                1000,
                1,
                false,
                List.of(
                    new Block(
                        faster, 1000, block.samples(), List.of(), List.of(), block.clock(), null)),
                List.of()),
            good.get(1),
            good.get(2),
            renumbered(good.get(2), 1000, 3, true)));
    rig.run(1);
    assertThat(
            rig.query(
                "select regexp_replace(reason, '[0-9a-f]{8}', 'X', 'g') from rejects where place like 'myolake.frames.bad-%' order by split_part(place, '@', 2)::int"))
        .containsExactly(
            "[Not a frame: no Avro single-object header]",
            "[Not a frame: no Avro single-object header]",
            "[Invalid topic: frames of this study belong in myolake.frames.foreign]",
            "[Damaged frame: its CRC-32C is X, but its producer sent X. Send it again]",
            "[Damaged frame: its CRC-32C is X, but its producer sent X. Send it again]",
            "[Invalid header myolake.crc32c: its producer must send 4 bytes, with the highest first]",
            "[Other content is already stored under this recording's name]",
            "[Frames of another series are already stored under this recording's name]",
            "[Invalid block from sample 0: earlier frames hold those samples]",
            "[Invalid stream \"emg\": its rate, unit or channels differ from those of earlier frames]",
            "[Invalid frame 3: no frame may follow the one that ends its recording]");
    assertThat(rig.query("select bytes from rejects where study is null order by all"))
        .containsExactly("[]", "[not avro]");
    assertThat(rig.query("select distinct subject from rejects where study = 'bad'"))
        .containsExactly("[a]");
    assertThat(
            rig.query(
                "select count(*), (select windows from totals where study = 'bad') from samples where study = 'bad'"))
        .containsExactly("[3000, 53]");
  }

  @Test
  void aFrameThatStaysAwayBecomesAGapAndIsStillStoredWhenItComes() throws Exception {
    List<Frame> frames = Study.recording("late", "a", 500);
    rig.addStudyWithSendersTimes("late");
    long then = System.currentTimeMillis() - Duration.ofHours(1).toMillis();
    for (int sequence : List.of(0, 2, 3, 4, 5)) {
      rig.sendRaw("late", "a", then, FrameCodec.encode(frames.get(sequence)));
    }
    rig.send(
        Stream.of(Study.another(frames.get(0)), frames.get(0), frames.get(1), frames.get(1))
            .toList());
    rig.run(1);
    assertThat(
            rig.query(
                "select count(*), count(distinct sample) from samples where study = 'late' and recording = 'r'"))
        .containsExactly("[3000, 3000]");
    assertThat(
            rig.query(
                "select first_sample from features where study = 'late' and first_sample between 300 and 1000 order by all"))
        .containsExactly("[300]", "[1000]");
  }

  @Test
  void aLiveTopicThatIsDeletedIsMadeAgain() throws Exception {
    Frame frame = Study.another(Study.recording("deleted", "a", 1000).get(0));
    CorrectedWindow window =
        new CorrectedWindow(
            new StreamContext(
                frame.recording().id(), Study.EMG, "recipe", new SampleClock(0, Study.START, 1000)),
            new FeatureWindow(0, null, null, Double.NaN, Set.of(), Map.of(), Map.of()),
            200,
            null,
            new Corrected(Map.of(), null, Map.of()),
            false);
    AtomicReference<Instant> now = new AtomicReference<>(Study.START);
    Map<String, String> impatient = new HashMap<>(rig.kafka());
    impatient.putAll(Map.of("request.timeout.ms", "1000", "delivery.timeout.ms", "1100"));
    try (Admin admin = rig.admin();
        LiveSender live =
            new LiveSender(
                new Wiring(impatient, "kafka", rig.address(), true),
                LiveForm.JSON,
                now::get,
                new SimpleCounter())) {
      Callable<Boolean> sendsToItsTopic =
          () -> {
            now.updateAndGet(time -> time.plusSeconds(61));
            live.send(List.of(new LiveSender.Told(window, List.of())));
            return admin.listTopics().names().get().contains(Topics.live("deleted"));
          };
      await().atMost(Duration.ofMinutes(1)).until(sendsToItsTopic);
      rig.deleteTopic(Topics.live("deleted"));
      await().atMost(Duration.ofMinutes(1)).until(sendsToItsTopic);
    }
  }

  private static Block block(String stream, long first, SampleClock clock, Reception reception) {
    return new Block(
        new StreamInfo(stream, Modality.OTHER, Layout.NONE, 100, null, List.of("a"), Map.of()),
        first,
        Samples.narrowest(new double[1][100], 100),
        List.of(),
        List.of(),
        clock,
        reception);
  }

  @Test
  void lostPacketsAStreamThatStopsAndAWildCounterAreGaps() throws Exception {
    Recording recording = Recording.of(new RecordingId("link", "a", "1", "r"), Study.START);
    SampleClock clock = new SampleClock(0, Study.START, 100);
    long wild = 1L << 52;
    rig.send(
        List.of(
            new Frame(
                recording,
                1,
                0,
                false,
                List.of(
                    block("live", 0, clock, new Reception(Study.START, null, null, 10, 0)),
                    block("stops", 0, clock, null)),
                List.of()),
            new Frame(
                recording,
                1,
                1,
                true,
                List.of(
                    block("live", 300, clock, new Reception(Study.START, null, null, 10, 20)),
                    block(
                        "wild",
                        wild,
                        new SampleClock(wild, Study.START.plusSeconds(3), 100),
                        null)),
                List.of())));
    rig.run(1);

    assertThat(
            rig.query(
                "select stream, first_sample, samples, cause from gaps where study = 'link' order by all"))
        .containsExactly(
            "[live, 100, 200, packet-loss]",
            "[stops, 100, 300, ended-early]",
            "[wild, 0, " + wild + ", missing]");
    assertThat(
            rig.query(
                "select samples, missing, flags, packets, lost_packets from quality where study = 'link' and stream = 'live'"))
        .containsExactly("[400, 200, [gap], 20, 20]");
  }
}
