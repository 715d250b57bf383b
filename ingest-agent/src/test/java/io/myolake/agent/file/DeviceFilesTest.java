package io.myolake.agent.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.myolake.agent.profile.Profile;
import io.myolake.agent.profile.StreamProfile;
import io.myolake.agent.simulator.Effect;
import io.myolake.agent.simulator.Scene;
import io.myolake.agent.simulator.Simulation;
import io.myolake.agent.source.InputException;
import io.myolake.agent.source.Survey;
import io.myolake.schemas.Block;
import io.myolake.schemas.Mark;
import io.myolake.schemas.SampleType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class DeviceFilesTest {
  private static final String PROFILE =
      """
      name: mine
      streams:
        - {modality: emg, rate: 1000, channels: 2, unit: mV, bits: 12, scale: 0.5, offset: -1}
        - {modality: accel, rate: 300, channels: [x, y, z], unit: g}
      """;

  @TempDir Path folder;

  private Path write(String name, String header, int rows, IntFunction<String> row)
      throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(
        folder.resolve(name),
        IntStream.range(0, rows)
            .mapToObj(i -> row.apply(i) + "\n")
            .collect(Collectors.joining("", header.isEmpty() ? "" : header + "\n", "")));
  }

  private Read read(Path path, String profile) throws IOException {
    return Read.of(
        path,
        Map.of(
            Key.PROFILE,
            Profile.NAMES.contains(profile)
                ? profile
                : Files.writeString(folder.resolve("p.yaml"), profile).toString()));
  }

  private static List<Block> blocks(Read read, String stream) {
    return read.blocks().stream().filter(block -> block.stream().name().equals(stream)).toList();
  }

  private static List<Double> values(Read read, String stream, int channel) {
    List<Double> values = new ArrayList<>();
    for (Block block : blocks(read, stream)) {
      values.addAll(Collections.nCopies((int) block.firstSample() - values.size(), Double.NaN));
      Arrays.stream(block.values()[channel]).forEach(values::add);
    }
    return values;
  }

  private static List<Double> counting(int count) {
    return IntStream.range(0, count).mapToObj(i -> (double) i).collect(Collectors.toList());
  }

  @Test
  void aFolderGivesSlicesOfTimeInWhichAllStreamsShareTheLabels() throws IOException {
    write(
        "r/emg.csv",
        "ch1,ch2,label",
        25_000,
        i -> i % 2000 + ",0," + (i < 10_005 ? "rest" : "fist"));
    write("r/ACCEL.tsv", "z\ty\tx", 7500, i -> i + "\t0\t" + (i == 4000 ? "" : "0.25"));
    write("r/notes.txt", "", 1, i -> "hello");
    Read read = read(folder.resolve("r"), PROFILE);

    assertThat(values(read, "emg", 0))
        .isEqualTo(IntStream.range(0, 25_000).mapToObj(i -> i % 2000 * 0.5 - 1).toList());
    assertThat(blocks(read, "emg"))
        .extracting(block -> block.samples().type())
        .containsOnly(SampleType.INT16);
    assertThat(values(read, "accel", 2)).isEqualTo(counting(7500));
    assertThat(values(read, "accel", 0).subList(3999, 4002))
        .containsExactly(0.25, Double.NaN, 0.25);
    assertThat(read.frames())
        .hasSize(3)
        .allMatch(
            frame ->
                frame.blocks().stream()
                        .map(block -> block.clock().timeOf(block.endSample()))
                        .distinct()
                        .count()
                    == 1);
    assertThat(blocks(read, "accel").get(1).marks())
        .containsExactly(new Mark("label", "rest", 3000, 2), new Mark("label", "fist", 3002, 2998));
    assertThat(read.stream().attributes())
        .isEqualTo(Map.of("minimum", "-1025", "maximum", "1022.5"));
    assertThat(read.survey().recording().device()).isEqualTo("mine");
    assertThat(read.warnings()).anyMatch(warning -> warning.contains("skipped notes.txt"));
  }

  @Test
  void aColumnThatAFlagNamesNeedNotBeInEveryFile() throws IOException {
    write("r/emg.csv", "ch1,ch2,cue", 10, i -> "1,2,7");
    write("r/accel.csv", "x,y,z,battery", 3, i -> "0,0,1,99");
    Read read =
        Read.of(
            folder.resolve("r"),
            Map.of(
                Key.PROFILE,
                Files.writeString(folder.resolve("p.yaml"), PROFILE).toString(),
                Key.LABEL_COLUMN,
                "cue",
                Key.IGNORE_COLUMNS,
                "battery"));

    assertThat(read.marks())
        .containsExactly(new Mark("label", "7", 0, 10), new Mark("label", "7", 0, 3));
    assertThat(read.warnings()).isEmpty();
  }

  @Test
  void filesKeepTheirOwnStartsGapsAndDamagedLines() throws IOException {
    write(
        "r/emg.csv",
        "time,ch1,ch2",
        3000,
        i ->
            (1_800_000_000_000L + i + (i < 1000 ? 0 : 500))
                + ","
                + (i == 7 ? "x" : i % 100)
                + ",0");
    write(
        "r/accel.csv",
        "time,x,y,z",
        600,
        i -> String.format(Locale.ROOT, "%.5f,0,0,%d", 1_800_000_001 + i / 300.0, i));
    Read read = read(folder.resolve("r"), PROFILE);

    assertThat(read.survey().recording().start()).isEqualTo(Instant.ofEpochSecond(1_800_000_000));
    assertThat(blocks(read, "accel").get(0).clock().timeOf(0))
        .isEqualTo(Instant.ofEpochSecond(1_800_000_001));
    assertThat(values(read, "accel", 2)).isEqualTo(counting(600));
    assertThat(values(read, "emg", 0))
        .hasSize(3500)
        .filteredOn(value -> value.isNaN())
        .hasSize(501);
    assertThat(read.rejects())
        .singleElement()
        .satisfies(reject -> assertThat(reject.place()).endsWith("r/emg.csv:9"));
  }

  @Test
  void aSlowStreamInOneTableHasASampleForEachFilledRow() throws IOException {
    Path file =
        write(
            "a.csv",
            "Accel X (g),accel_y,accel_z,EMG1,emg_2,battery",
            25_000,
            i -> (i * 3 % 10 < 3 && i != 10_000 ? "0,0," + i * 3 / 10 : ",,") + ",4,6,99");
    Read read = read(file, PROFILE);
    List<Double> expected = counting(7500);
    expected.set(3000, Double.NaN);

    assertThat(values(read, "accel", 2)).isEqualTo(expected);
    assertThat(blocks(read, "accel"))
        .extracting(block -> block.clock().rate(), block -> block.clock().sample())
        .containsOnly(tuple(300.0, 0L));
    assertThat(values(read, "emg", 1)).hasSize(25_000).containsOnly(2.0);
    assertThat(read.warnings())
        .containsExactly(
            file + ": left out battery, which no stream of the profile names in its columns");
  }

  @Test
  void theNodesOwnLinesAreReadAndNoRepeatedValueIsDropped() throws IOException {
    Read read =
        read(
            write(
                "a.txt", "", 2000, i -> (80 + i / 7) + ",0.5," + (i < 1000 ? i : i + 20) + "\n\r"),
            "emg-impedance");

    assertThat(read.survey().streams())
        .extracting(
            facts -> facts.stream().name(),
            facts -> facts.stream().rate(),
            facts -> facts.samples() + facts.missing(),
            facts -> facts.first().get(0))
        .containsExactly(tuple("emg", 1000.0, 2020L, 0.5), tuple("eim", 1000.0, 2020L, 80.0));
    assertThat(read.warnings())
        .anyMatch(
            warning ->
                warning.endsWith(
                    "eim has a value in most rows, so it is stored at their 1000 Hz, not at 140 Hz"));
  }

  @Test
  void eachExcitationHasItsOwnCalibration() throws IOException {
    String profile =
        "{name: n, streams: [{modality: eim, rate: 140, channels: 1, calibration: [{excitation: 10000, readings: [100, 1900]}, {excitation: 50000, readings: [0, 90], ohms: [10, 100]}]}]}";
    Read read =
        read(
            write(
                "a.csv",
                "eim,excitation",
                300,
                i -> "1000," + (i == 0 ? "10000" : i == 200 ? "50000" : "")),
            profile);

    assertThat(values(read, "eim", 0).subList(199, 201)).containsExactly(110.0, 1010.0);
    assertThat(read.marks())
        .containsExactly(
            new Mark("excitation", "10000", 0, 200), new Mark("excitation", "50000", 200, 100));
    assertThat(read.stream().unit()).isEqualTo("ohm");
    assertThatThrownBy(() -> read(write("b.csv", "eim,excitation", 9, i -> "1000,2000"), profile))
        .hasMessageEndingWith("the profile has no calibration for an excitation of 2000 Hz");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "emg1,emg2 | 0.5,1 | emg has the value 0.5, but the profile says that it holds counts of 12 bits",
        "emg0,emg1 | 1,1 | Missing column \"emg2\": the stream emg has 2 channels",
        "emg1,emg2,ch2 | 1,1,1 | more than one column could be emg2",
        "emg1 (uV),emg2 (uV) | 1,1 | Invalid unit uV of emg: the profile says mV",
        "a,b,c | 1,2,3 | Invalid table of 3 channels: the profile has 2 of emg, then 3 of accel"
      })
  void refusesATableThatWouldBeMisread(String header, String row, String message) {
    assertThatThrownBy(() -> read(write("a.csv", header, 10, i -> row), PROFILE))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void refusesCellsThatAreSpacedForAnotherRate() {
    assertThatThrownBy(
            () ->
                read(
                    write(
                        "a.csv",
                        "emg1,emg2,x,y,z",
                        1000,
                        i -> "1,1," + (i % 2 == 0 ? "0,0,1" : ",,")),
                    PROFILE))
        .hasMessageContaining(
            "the cells of accel are not spaced as its rate of 300 Hz in the profile says");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{modality: emg, channels: 8} | Missing streams[1].rate: must be a number",
        "{modality: emg, rate: 1, chanels: 8} | Unknown profile key \"chanels\" in streams[1]: did you mean \"channels\"?",
        "{modality: fmg, rate: 1, channels: 8, modules: 3} | Invalid streams[1].modules 3: must divide the 8 channels",
        "{modality: emg, rate: 1, channels: 8, creep: 0.1} | Invalid streams[1].creep 0.1: only a stream of fmg has it",
        "{name: ../x, modality: emg, rate: 1, channels: 8} | Invalid streams[1].name ../x: it also names a file",
        "{modality: emg, rate: 1, channels: 1}, {modality: emg, rate: 2, channels: 1} | an earlier stream is also named emg",
        "{modality: eim, rate: 1, channels: 1, calibration: {readings: [5, 5]}} | must be two different numbers"
      })
  void namesWhatIsWrongInAProfile(String streams, String message) {
    assertThatThrownBy(() -> read(folder, "{name: n, streams: [" + streams + "]}"))
        .hasMessageContainingAll("p.yaml: ", message);
  }

  static List<String> builtIn() {
    return Profile.NAMES.stream()
        .filter(name -> Profile.named(name, Path.of("")).radio() == null)
        .toList();
  }

  @ParameterizedTest
  @MethodSource("builtIn")
  void everyBuiltInProfileIsSimulatedAndReadsBackWithoutAWarning(String name) throws IOException {
    Profile profile = Profile.named(name, folder);
    new Simulation(profile, Scene.of(profile, 1, Duration.ofSeconds(2), Effect.USUAL), 1, 1, 0)
        .writeTo(folder);
    Read read = read(folder, name);

    assertThat(profile.name()).isEqualTo(name);
    assertThat(read.survey().streams())
        .extracting(Survey.StreamFacts::stream)
        .isEqualTo(profile.streams().stream().map(StreamProfile::info).toList());
    assertThat(read.survey().streams())
        .allMatch(
            facts ->
                facts.samples() == 2 * facts.stream().rate()
                    && facts.labels().equals(List.of("rest")));
    assertThat(read.warnings()).isEmpty();
  }
}
