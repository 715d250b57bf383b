package io.myolake.agent.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.myolake.agent.source.Survey;
import io.myolake.schemas.FrameCodec;
import io.myolake.schemas.Mark;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.Reject;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExportTest {
  @TempDir Path folder;

  private Read read(String name) throws IOException {
    return Read.of(
        Files.writeString(folder.resolve("emg-1.csv"), Specimens.EXPORTS.get(name)), Map.of());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "openbci | 2023-11-14T22:13:20Z | 7 262+1 | emg 250 uV [ch1, ch2] 6+258; accel 250 g [x, y, z] 6+258",
        "brainflow | 2023-11-14T22:13:20Z | | emg 200 uV [ch1, ch2, ch3, ch4] 4+0; accel 200 g [x, y, z] 4+0",
        "emgworks | | | emg 2000 V [Biceps: EMG 1] 4+0; accel 100 g [Biceps: Acc 1.X] 2+0",
        "discover | 2026-03-25T14:00:00Z | lift 2+1 | emg 1000 mV [Biceps: EMG 1] 3+0; gyro 500 deg/s [Biceps: GYRO X] 2+0",
        "noraxon | 2026-03-01T10:00:00Z | go 1+1 | emg 1500 uV [RT BICEPS] 3+0",
        "vicon | | Left Foot Strike 2+1 | emg 1000 V [VL, RF] 3+0; other 1000 N [Fz] 3+0; trajectories 100 mm [KNEE X, KNEE Y, KNEE Z] 1+0",
        "opensignals | 2026-03-01T09:05:07.250Z | | emg 1000 null [CH1] 3+0; digital 1000 null [DI] 3+0; other 1000 null [CH2] 3+0",
        "shimmer | 2023-11-14T22:13:20Z | | emg 1024 mV [EMG_CH1_24BIT_CAL] 3+0; accel 1024 m/(s^2) [Accel_LN_X_CAL] 3+0",
        "myo | 2023-11-14T22:13:20.020Z | | emg 200 null [emg1, emg2, emg3, emg4, emg5, emg6, emg7, emg8] 4+0",
        "datalog | | | emg 1000 mV [RF] 2+0; other 1000 deg [Knee] 3+0"
      })
  void readsEachMakersExportAndKeepsNoNameOrAddress(
      String name, Instant start, String event, String streams) throws IOException {
    Read read = read(name);
    Recording recording = read.survey().recording();

    assertThat(String.join("; ", read.streams())).isEqualTo(streams);
    assertThat(read.channel(0)[0]).isEqualTo(1.5);
    assertThat(recording.startKnown() ? recording.start() : null).isEqualTo(start);
    assertThat(read.marks(Mark.EVENT)).isEqualTo(Stream.ofNullable(event).toList());
    assertThat(read.frames())
        .noneMatch(
            frame ->
                new String(FrameCodec.encode(frame), ISO_8859_1)
                    .replace(folder.toString(), "")
                    .matches("(?is).*(Jane|doe\\.|90210|5E19|20:16).*"));
    Path other =
        Files.writeString(
            folder.resolve("saved-again.txt"),
            "\uFEFF" + ("Trial one\n" + Specimens.EXPORTS.get(name)).replace("\n", "\r\n"),
            StandardCharsets.UTF_16LE);
    assertThat(Read.of(other, Map.of()).survey().recording().content())
        .isEqualTo(recording.content());
  }

  @Test
  void rejectsADamagedLineOnceAndOnlyForTheStreamThatItHits() throws IOException {
    Read read = read("vicon");

    assertThat(read.channel(0)).containsExactly(1.5, Double.NaN, 3.5);
    assertThat(read.rejects())
        .singleElement()
        .extracting(Reject::place)
        .asString()
        .endsWith("emg-1.csv:12");
  }

  @Test
  void takesTheFilesOfAMyoCaptureForOneRecordingHoweverTheyAreNamed() throws IOException {
    Path gyro =
        Files.writeString(
            folder.resolve("gyro-1.csv"),
            "timestamp,x,y,z\n1700000000000000,1,2,3\n1700000000020000,1,2,3\n");
    Read read = read("myo");
    FileInputs inputs = new FileInputs(Map.of(), null, warning -> {}, failure -> {});
    Path manifest =
        Files.writeString(
            folder.resolve("list"),
            "file,subject,session,notes\ngyro-1.csv,p,1,a\nemg-1.csv,p,1,b\n");

    assertThat(read.streams()).last().isEqualTo("gyro 50 deg/s [x, y, z] 2+0");
    assertThat(read.blocks())
        .filteredOn(block -> block.firstSample() == 0)
        .extracting(block -> block.clock().timeOf(0).getNano())
        .containsExactlyInAnyOrder(20_000_000, 0);
    assertThat(inputs.at(gyro)).hasSize(1);
    assertThat(inputs.at(folder.resolve("emg-1.csv"))).isEmpty();
    assertThat(inputs.listedIn(manifest)).hasSize(1);
  }

  @Test
  void takesFactsFromPathsAndSaysWhereAPatternIsAmbiguous() throws IOException {
    for (String name :
        List.of("p1/day2/R_3_C_fist.csv", "p1/day2/R_1_C_a_C_b.csv", "p1/notes.csv")) {
      Files.createDirectories(folder.resolve(name).getParent());
      Files.writeString(folder.resolve(name), "1,2\n3,4\n5,7\n");
    }
    List<String> said = new ArrayList<>();

    List<FileInput> inputs =
        new FileInputs(
                Map.of(Key.RATE, "100"),
                "{subject}/day{session}/R_{rep}_C_{label}.csv",
                said::add,
                failure -> said.add(failure.getMessage()))
            .at(folder);

    Survey survey = Survey.of(inputs.get(0), warning -> {}, reject -> {});
    assertThat(inputs).hasSize(1);
    assertThat(survey.recording().id())
        .extracting(RecordingId::subject, RecordingId::session)
        .containsExactly("p1", "2");
    assertThat(survey.recording().attributes()).isEqualTo(Map.of("rep", "3"));
    assertThat(survey.streams().get(0).labels()).containsExactly("fist");
    assertThat(said)
        .satisfiesExactly(
            line -> assertThat(line).contains("Cannot tell whether {rep} is \"1\" or \"1_C_a\""),
            line -> assertThat(line).endsWith("notes.csv, which the pattern does not match"));
    assertThatThrownBy(() -> new FileInputs(Map.of(), "{subjct}/x", said::add, failure -> {}))
        .hasMessageEndingWith("did you mean \"subject\"?");
  }

  @Test
  void countsRowsLostAcrossTheWrapOfAPlainTablesCounter() throws IOException {
    String rows =
        IntStream.range(200, 300)
            .filter(n -> n < 254 || n > 257)
            .mapToObj(n -> n % 256 + ",5\n")
            .collect(Collectors.joining("", "Packet No,emg\n", ""));

    assertThat(
            Read.of(Files.writeString(folder.resolve("t.csv"), rows), Map.of(Key.RATE, "100"))
                .streams())
        .containsExactly("emg 100 null [emg] 96+4");
  }

  @Test
  void rejectsAGarbledFirstLineAndDoesNotTakeItForATitle() throws IOException {
    Read read =
        Read.of(
            Files.writeString(folder.resolve("t.csv"), "x\u0001k,q\n" + "1,5,3\n2,4,4\n".repeat(5)),
            Map.of(Key.RATE, "100"));

    assertThat(read.rejects()).hasSize(1);
    assertThat(read.channel(0)).hasSize(11);
  }

  @Test
  void takesNoOtherDevicesTableForAMyosByItsNamesAlone() throws IOException {
    String rows =
        LongStream.range(0, 20)
            .mapToObj(n -> 1_700_000_000_000_000L + 1000 * n + ",1,2,3,4,5,6,7,8\n")
            .collect(
                Collectors.joining("", "timestamp,emg1,emg2,emg3,emg4,emg5,emg6,emg7,emg8\n", ""));

    assertThat(
            Read.of(Files.writeString(folder.resolve("emg-2.csv"), rows), Map.of()).stream().rate())
        .isEqualTo(1000);
  }

  @Test
  void keepsAChannelWhoseNameCouldAlsoBeATimes() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("t.csv"),
            "ms,MS,n\n"
                + IntStream.range(0, 20)
                    .mapToObj(n -> 2 * n + "," + n % 2 + "," + n % 3 + "\n")
                    .collect(Collectors.joining()));

    assertThat(Read.of(file, Map.of()).streams()).containsExactly("emg 500 null [MS, n] 20+0");
  }

  @Test
  void insolesAreKnownByTheirTotals() throws IOException {
    IntFunction<String> row =
        i -> i / 100.0 + "\t1.5".repeat(8) + ("\t" + i).repeat(8) + "\t12\t" + 8 * i + "\n";
    String rows =
        IntStream.range(0, 60).filter(i -> i != 30).mapToObj(row).collect(Collectors.joining());
    Read read = Read.of(Files.writeString(folder.resolve("walk.txt"), rows), Map.of());

    assertThat(read.streams())
        .singleElement()
        .asString()
        .startsWith("foot-force 100 N [left1, ")
        .endsWith("right8] 59+1");
    assertThat(read.channel(8)[59]).isEqualTo(59);
    assertThat(
            Read.of(
                    Files.writeString(
                        folder.resolve("other.txt"), rows.replace("\t12\t", "\t13\t")),
                    Map.of(Key.RATE, "100"))
                .stream()
                .name())
        .isEqualTo("emg");
  }
}
