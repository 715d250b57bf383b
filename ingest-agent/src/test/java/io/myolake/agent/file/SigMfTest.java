package io.myolake.agent.file;

import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.myolake.agent.Mutations;
import io.myolake.agent.profile.Profile;
import io.myolake.agent.simulator.Scene;
import io.myolake.agent.simulator.Simulated;
import io.myolake.agent.simulator.Simulation;
import io.myolake.agent.source.InputException;
import io.myolake.schemas.Block;
import io.myolake.schemas.Gap;
import io.myolake.schemas.Mark;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class SigMfTest {
  private static final int INSTANT = 36 * 4;
  private static final String BEACON = Profile.builtIn("beacon");

  @TempDir Path folder;
  private Path meta;
  private Path data;
  private Path profile;

  private void simulate(String yaml, int millis, double snr) throws IOException {
    profile = Files.writeString(folder.resolve("p.yaml"), yaml);
    Simulation simulation =
        new Simulation(
            Profile.named("p.yaml", folder),
            new Scene(1, Duration.ofMillis(millis), Set.of()),
            1,
            1,
            0);
    meta = folder.resolve(Simulated.of(simulation, yaml, snr).write(folder));
    data = folder.resolve("recording.sigmf-data");
  }

  private Read read() throws IOException {
    return Read.of(meta, Map.of(Key.PROFILE, profile.toString(), Key.LABEL, "pull"));
  }

  /** The packets that are missing, having checked that all others are those that were sent. */
  private List<Integer> missing(Read read, int size) throws IOException {
    double[] sent =
        Files.readAllLines(folder.resolve("truth.csv")).stream()
            .skip(1)
            .flatMap(line -> Stream.of(line.split(",")[6].split(" ")))
            .mapToDouble(Double::parseDouble)
            .toArray();
    double[] values = read.channel(0);
    assertThat(values.length).isBetween(sent.length - size, sent.length);
    assertThat(
            IntStream.range(0, values.length)
                .filter(i -> values[i] != sent[i] && !Double.isNaN(values[i])))
        .isEmpty();
    return IntStream.range(0, values.length / size)
        .filter(packet -> Double.isNaN(values[packet * size]))
        .boxed()
        .toList();
  }

  private void overwrite(double seconds, byte[] bytes) throws IOException {
    try (FileChannel file = FileChannel.open(data, WRITE)) {
      file.write(ByteBuffer.wrap(bytes), (long) (seconds * 780_000) * INSTANT);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"ci16_le", "cf32_be", "cf64_le", "cu8", "ci32_le", "cu16_be"})
  void eachDatatypeGivesEmgAndPhasesOnOneClock(String datatype) throws IOException {
    simulate(BEACON.replace("ci16_le", datatype), 100, 10);
    Read read = read();
    Block emg = read.blocks().get(0);
    Block phase = read.blocks().get(1);

    assertThat(missing(read, 30)).isEmpty();
    assertThat(read.warnings()).isEmpty();
    assertThat(read.rejects()).isEmpty();
    assertThat(read.marks(Mark.LABEL)).containsExactly("pull 0+" + emg.endSample());
    assertThat(phase.endSample() * 30).isEqualTo(emg.endSample());
    assertThat(Duration.between(emg.clock().timeOf(10 * 30 + 45), phase.clock().timeOf(10)).abs())
        .isLessThan(Duration.ofNanos(5000));
  }

  @Test
  void anotherCodeAndSyncWordWithPausesBetweenPacketsWorkToo() throws IOException {
    simulate(
        BEACON
            .replace("4687.5", "1000")
            .replace("bits: 8", "bits: 8, signed: false")
            .replace("samples: 30", "samples: 16")
            .replace("parity: 6", "parity: 8")
            .replace("0x11d", "0x12d")
            .replace("first-root: 0", "first-root: 1")
            .replace("1111 1000 1101 1101", "0001 1010 1100 1111")
            .replace("bit-rate: 50000", "bit-rate: 38400")
            .replace("100000}", "-201000}"),
        300,
        10);

    assertThat(missing(read(), 16)).isEmpty();
  }

  @Test
  void whatIsBeyondRepairIsACountedGapInBothStreams() throws IOException {
    simulate(BEACON, 400, 10);
    byte[] jam = new byte[1500 * INSTANT];
    new Random(1).nextBytes(jam);
    double middle =
        Double.parseDouble(Files.readAllLines(folder.resolve("truth.csv")).get(11).split(",")[2]);
    overwrite(middle, jam);
    // The carrier stops right after a sync word, which leaves the valid word of all zeros.
    overwrite(middle + 10 * 0.0064 - 0.0025, new byte[30_000 * INSTANT]);
    overwrite(0.38, new byte[15_600 * INSTANT]);
    Read read = read();

    assertThat(missing(read, 30))
        .startsWith(10, 20, 21, 22, 23, 24, 25, 26)
        .contains(60)
        .doesNotContain(11, 19, 27, 57);
    assertThat(read.warnings())
        .singleElement()
        .asString()
        .containsPattern("1[12] of 6[12] packets of emg are lost");
    assertThat(read.rejects())
        .isNotEmpty()
        .allMatch(
            reject ->
                reject.reason().startsWith("packets of emg beyond repair")
                    && reject.bytes().remaining() % 36 == 0);
    assertThat(
            read.blocks().stream()
                .filter(block -> block.stream().name().equals("phase"))
                .flatMap(block -> block.gaps().stream()))
        .contains(new Gap(10, 1, null), new Gap(20, 7, null));
  }

  @Test
  void samplesThatTheReceiverDroppedKeepTheirTime() throws IOException {
    simulate(BEACON, 200, 10);
    byte[] all = Files.readAllBytes(data);
    Files.write(
        data,
        ByteBuffer.allocate(all.length - 30_001 * INSTANT + 5)
            .put(all, 0, 50_000 * INSTANT)
            .put(all, 80_001 * INSTANT, all.length - 80_001 * INSTANT)
            .array());
    Files.writeString(
        meta,
        """
        {"global": {\t"core:datatype": "ci16_le", "core:num_channels": 36, "core:sample_rate": 7.8e5, "core:author": "a\\/b"},
        \t"captures": [{"core:sample_start": 0, "core:datetime": "2026-03-01T09:30:00.5Z"}, {"core:sample_start": 50000, "core:global_index": 80001}]}
        """);
    Read read = read();

    assertThat(missing(read, 30)).hasSizeBetween(6, 8).contains(10, 15);
    assertThat(read.survey().recording().start()).isEqualTo("2026-03-01T09:30:00.5Z");
    assertThat(read.rejects())
        .anyMatch(reject -> reject.reason().equals("it ends within an instant"));
    assertThat(Read.of(data, Map.of(Key.PROFILE, "beacon")).streams()).isEqualTo(read.streams());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      meta | 36 | 12 | the profile has 36 antennas
      meta | 780000 | 1000000 | the profile says 780000
      meta | ci16_le | ri16_le | must be a complex type
      meta | "core:frequency" | "core:header_bytes" | nothing but samples
      profile | 100000} | 200000} | no packet of any beacon is found
      profile | 0x11d | 0x12d | no packet of any beacon is found
      profile | 0x11d | 0x11b | must be a primitive polynomial
      profile | 4687.5 | 5000 | such packets carry 30 to 4687.5 samples a second
      profile | 4687.5 | 4000 | come at about 468
      profile | {frequency: 100000} | {frequency: 400000} | must be a number from -390000 to 390000
      profile | - {frequency: 100000} | [{name: a, frequency: 0}, {name: b, frequency: 50000}] | at least 65000 Hz from the others'
      profile | 1.5, 2] | 1.5, 4] | lies inside the region
      """)
  void saysWhatDoesNotFit(String file, String old, String changed, String reason)
      throws IOException {
    simulate(BEACON, old.equals("4687.5") ? 100 : 30, 10);
    Path path = file.equals("meta") ? meta : profile;
    Files.writeString(path, Files.readString(path).replace(old, changed));

    assertThatThrownBy(this::read).hasMessageContaining(reason);
    assertThatThrownBy(() -> Read.of(meta, Map.of()))
        .hasMessageContaining("such as --profile beacon");
  }

  @Test
  void aDamagedDescriptionIsReadOrRefused() throws IOException {
    simulate(BEACON, 15, 10);
    byte[] whole = Files.readAllBytes(meta);
    Random random = new Random(1);
    int refused = 0;
    for (int trial = 0; trial < 200; trial++) {
      Files.write(meta, Mutations.of(whole, random));
      try {
        assertThat(read().streams()).hasSize(2);
      } catch (InputException e) {
        refused++;
      }
    }
    assertThat(refused).isBetween(100, 199);
  }
}
