package io.myolake.agent.spool;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import io.myolake.agent.live.Messages;
import io.myolake.agent.source.Source;
import io.myolake.schemas.Block;
import io.myolake.schemas.Frame;
import io.myolake.schemas.FrameCodec;
import io.myolake.schemas.Layout;
import io.myolake.schemas.Modality;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.SampleClock;
import io.myolake.schemas.Samples;
import io.myolake.schemas.StreamInfo;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SpoolTest {
  private static final Recording RECORDING =
      Recording.of(new RecordingId("study", "p1", "1", "r"), Instant.EPOCH);
  private static final StreamInfo STREAM =
      new StreamInfo("emg", Modality.EMG, Layout.NONE, 100, null, List.of("a"), Map.of());

  @TempDir Path folder;
  private final List<String> said = new CopyOnWriteArrayList<>();

  /** Slice n has the samples from 100 n on. */
  static Source.Slice slice(int n) {
    double[][] values = {
      IntStream.range(100 * n, 100 * n + 100).mapToDouble(i -> i + 0.1).toArray()
    };
    return new Source.Slice(
        List.of(
            new Block(
                STREAM,
                100L * n,
                Samples.narrowest(values, 100),
                List.of(),
                List.of(),
                new SampleClock(0, Instant.EPOCH, 100),
                null)),
        List.of());
  }

  /** Writes slices, and leaves their recording open as a kill would. */
  private static void fill(Path folder, int slices, long limit) throws IOException {
    try (Spool spool = new Spool(folder, limit);
        SpoolWriter writer = new SpoolWriter(spool, Messages.NONE)) {
      for (int n = 0; n < slices; n++) {
        writer.add(RECORDING, slice(n));
        long goal = 100L * (n + 1);
        // In batches of ten, so that they fill several files.
        if (n % 10 == 9) {
          await()
              .pollDelay(Duration.ZERO)
              .pollInterval(Duration.ofMillis(1))
              .until(() -> writer.accepted().getOrDefault("emg", 0L) == goal);
        }
      }
    }
  }

  static List<Frame> send(Spool spool, int most, Messages messages) throws Exception {
    List<Frame> frames = new ArrayList<>();
    try (SpoolReader reader = spool.reader(messages)) {
      for (SpoolReader.Item item; frames.size() < most && (item = reader.next(0)) != null; ) {
        if (item.content() != null) {
          frames.add(FrameCodec.decode(item.frame()));
        }
        if (item.end() != null) {
          spool.acknowledge(item.end());
        }
      }
    }
    return frames;
  }

  static List<Frame> restart(Path folder, Messages messages) throws Exception {
    try (Spool spool = new Spool(folder, 1 << 20)) {
      new SpoolWriter(spool, messages).close();
      List<Frame> frames = send(spool, Integer.MAX_VALUE, messages);
      assertThat(spool.waiting()).isZero();
      return frames;
    }
  }

  static List<Path> segments(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(file -> file.toString().endsWith(".spool")).sorted().toList();
    }
  }

  private static List<Long> upTo(int end) {
    return LongStream.range(0, end).boxed().toList();
  }

  @Test
  void sendsWhatAKilledAgentLeftEndsItsRecordingAndKeepsNothing() throws Exception {
    fill(folder, 50, 100_000);
    try (Spool spool = new Spool(folder, 100_000)) {
      assertThat(send(spool, 20, said::add)).extracting(Frame::sequence).isEqualTo(upTo(20));
    }

    List<Frame> rest = restart(folder, said::add);

    assertThat(rest).extracting(Frame::sequence).isEqualTo(upTo(51).subList(20, 51));
    assertThat(rest).filteredOn(Frame::last).containsExactly(rest.get(30));
    assertThat(rest.get(0).blocks()).isEqualTo(slice(20).blocks());
    assertThat(segments(folder)).isEmpty();
    assertThat(restart(folder, said::add)).isEmpty();
  }

  @Test
  void endsARecordingWhoseFramesHaveAllBeenSent() throws Exception {
    fill(folder, 50, 100_000);
    try (Spool spool = new Spool(folder, 100_000)) {
      send(spool, 50, said::add);
    }

    assertThat(restart(folder, said::add))
        .extracting(Frame::sequence, Frame::last)
        .containsExactly(tuple(50L, true));
  }

  @Test
  void losesOnlyTheTornFrameOfATornTail() throws Exception {
    fill(folder, 10, 1 << 20);
    try (FileChannel file = FileChannel.open(segments(folder).get(0), StandardOpenOption.WRITE)) {
      file.truncate(file.size() - 300);
    }

    List<Frame> frames = restart(folder, said::add);

    assertThat(frames)
        .extracting(frame -> frame.blocks().size())
        .containsExactly(1, 1, 1, 1, 1, 1, 1, 1, 1, 0);
    assertThat(said).anyMatch(line -> line.contains("torn by a power cut"));
  }

  @Property(tries = 60, seed = "9")
  void losesOnlyTheFramesThatDamageTouches(@ForAll long seed) throws Exception {
    Path own = Files.createTempDirectory("spool");
    Random random = new Random(seed);
    fill(own, 12, 1 << 20);
    Path file = segments(own).get(0);
    byte[] whole = Files.readAllBytes(file);
    byte[] bytes = whole.clone();
    int from = random.nextInt(bytes.length);
    Arrays.fill(
        bytes,
        from,
        Math.min(bytes.length, from + 1 + random.nextInt(1 << random.nextInt(12))),
        (byte) (random.nextBoolean() ? 0 : 0xff));
    Files.write(file, bytes);
    List<Long> untouched = new ArrayList<>();
    for (int n = 0, start = SpoolFile.HEADER, end; start < whole.length; n++, start = end) {
      end = start + SpoolFile.RECORD_HEADER + ByteBuffer.wrap(whole).getInt(start + 4);
      if (Arrays.equals(whole, start, end, bytes, start, end)) {
        untouched.add((long) n);
      }
    }

    List<Frame> frames = restart(own, Messages.NONE);

    assertThat(frames)
        .extracting(Frame::sequence)
        .as("the job waits for none")
        .isEqualTo(upTo(frames.size()));
    assertThat(frames)
        .filteredOn(frame -> !frame.blocks().isEmpty())
        .allSatisfy(
            frame -> assertThat(frame.blocks()).isEqualTo(slice((int) frame.sequence()).blocks()))
        .extracting(Frame::sequence)
        .isEqualTo(untouched);
    for (Path left : List.of(own.resolve("lock"), own.resolve("sent"), own)) {
      Files.delete(left);
    }
  }

  @Test
  void refusesNewSamplesLoudlyWhenFullAndKeepsTheOld() throws Exception {
    try (Spool spool = new Spool(folder, 20_000);
        SpoolWriter writer = new SpoolWriter(spool, said::add)) {
      IntStream.range(0, 40).forEach(n -> writer.add(RECORDING, slice(n)));
      await().until(() -> writer.refused() + writer.accepted().getOrDefault("emg", 0L) / 100 == 40);
      List<Frame> kept = send(spool, 40, said::add);
      writer.add(RECORDING, slice(40));
      await().until(() -> !writer.isFull());

      assertThat(kept)
          .hasSize(40 - (int) writer.refused())
          .hasSizeBetween(15, 25)
          .allSatisfy(
              frame ->
                  assertThat(frame.blocks()).isEqualTo(slice((int) frame.sequence()).blocks()));
      assertThat(send(spool, 40, said::add))
          .singleElement()
          .satisfies(
              frame -> {
                assertThat(frame.sequence()).isEqualTo(kept.size());
                assertThat(frame.rejects().get(0).reason()).startsWith("it was full from");
              });
      assertThat(said)
          .anyMatch(line -> line.contains("over 80 % full"))
          .anyMatch(line -> line.startsWith("error: SAMPLES ARE BEING LOST"));
    }
  }

  @Test
  void refusesASecondAgentAndAFileOfALaterVersion() throws IOException {
    try (Spool first = new Spool(folder, 1000)) {
      assertThatThrownBy(() -> new Spool(first.folder(), 1000))
          .hasMessageContaining("another agent has it");
    }
    Files.write(folder.resolve("000000000001.spool"), SpoolFile.header(3).array());

    assertThatThrownBy(() -> new Spool(folder, 1000))
        .hasMessageContaining("of version 3: this Myolake reads spools up to version 2");
  }
}
