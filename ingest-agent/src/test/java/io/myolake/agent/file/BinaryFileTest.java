package io.myolake.agent.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.checksum.ChecksumUtils;
import io.myolake.schemas.FrameCodec;
import io.myolake.schemas.Mark;
import io.myolake.schemas.Reject;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import us.hebi.matlab.mat.format.Mat5;

class BinaryFileTest {
  @TempDir Path folder;

  /** The name says nothing, so the content must. */
  private Read read(byte[] bytes, Map<Key, String> flags) throws IOException {
    Read read = Read.of(Files.write(folder.resolve("r.bin"), bytes), flags);
    assertThat(read.frames())
        .noneMatch(
            frame ->
                new String(FrameCodec.encode(frame), ISO_8859_1)
                    // The folder's random name may hold any digits.
                    .replace(folder.toString(), "")
                    .matches("(?s).*(Jane|1950|D4:1E).*"));
    return read;
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void readsEdfAndBdfWithTheirRatesScalesInterruptionsAndAnnotations(boolean wide)
      throws IOException {
    Read read = read(Specimens.edf(wide), Map.of());

    assertThat(read.survey().recording().start()).isEqualTo("2026-03-01T09:00:00.25Z");
    assertThat(read.streams())
        .containsExactly("emg 200 uV [EMG biceps] 600+400", "other 50 N [Force] 150+100");
    assertThat(Arrays.copyOfRange(read.channel(0), 398, 402))
        .containsExactly(-149, -149.5, Double.NaN, Double.NaN);
    assertThat(read.channel(0)[800]).isEqualTo(-150);
    assertThat(read.marks(Mark.LABEL))
        .containsExactly("grip 100+100", "böse 200+50", "grip 250+100");
    assertThat(read.marks(Mark.EVENT)).containsExactly("grip 100+250", "böse 200+50", "end 850+1");
  }

  @Test
  void keepsTheWholeRecordsOfAnEdfThatIsCutShortAndRejectsTheRest() throws IOException {
    byte[] whole = Specimens.edf(false);

    Read read = read(Arrays.copyOf(whole, whole.length - 20), Map.of(Key.RATE, "1000"));

    assertThat(read.streams()).first().isEqualTo("emg 200 uV [EMG biceps] 400+0");
    assertThat(read.rejects())
        .extracting(Reject::reason, reject -> reject.bytes().remaining())
        .containsExactly(tuple("it is cut short after 2 whole records of 3", 600));
    assertThat(read.warnings())
        .singleElement()
        .asString()
        .endsWith("it states a rate of 200 Hz, so the given 1000 Hz is not used");
  }

  @Test
  void takesAChannelForLabelsAndLeavesOutAnother() throws IOException {
    assertThat(read(Specimens.edf(false), Map.of(Key.LABEL_COLUMN, "force")).marks(Mark.LABEL))
        .containsExactly("1 0+400", "1 800+200");
    assertThat(
            read(Specimens.edf(false), Map.of(Key.IGNORE_COLUMNS, "1", Key.MODALITY, "fmg"))
                .streams())
        .containsExactly("fmg 50 N [Force] 150+100");
  }

  @Test
  void bringsXdfToOneClockAcrossAResetAndTakesMarkersForLabelsIfAsked() throws IOException {
    Read read = read(Specimens.xdf(), Map.of(Key.MARKERS, "labels"));

    assertThat(read.streams()).containsExactly("emg 200 microvolts [flexor] 400+400");
    assertThat(read.channel(0)[600]).isEqualTo(3);
    assertThat(read.marks(Mark.LABEL)).containsExactly("fist 700+100");
    assertThat(read(Specimens.xdf(), Map.of()).marks(Mark.LABEL)).isEmpty();
  }

  @Test
  void goesOnAtTheBoundaryAfterADamagedChunkOfXdf() throws IOException {
    byte[] bytes = Specimens.xdf();
    bytes[new String(bytes, ISO_8859_1).lastIndexOf("</info>") + 7] = 3;

    Read read = read(bytes, Map.of());

    assertThat(read.streams()).containsExactly("emg 200 microvolts [flexor] 200+0");
    assertThat(read.rejects())
        .singleElement()
        .extracting(Reject::reason)
        .asString()
        .startsWith("a chunk is damaged");
  }

  @ParameterizedTest
  @CsvSource({"84,true", "84,false", "85,true", "86,true", "86,false"})
  void readsTheAnalogChannelsOfC3dFromAnyProcessor(int processor, boolean floats)
      throws IOException {
    Read read = read(Specimens.c3d(processor, floats), Map.of());

    assertThat(read.streams()).containsExactly("emg 1000 null [TA, GM] 20+0");
    assertThat(read.channel(0)[19]).isEqualTo(4.5);
    assertThat(read.channel(1)[11]).isEqualTo(-5.5);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 6})
  void readsNinaprosLayoutWithItsCorrectedLabels(int deflate) throws IOException {
    Read read = read(Specimens.ninapro(deflate), Map.of());

    assertThat(read.streams())
        .containsExactly(
            "emg 2000 null [ch1, ch2] 60+0",
            "acc 2000 null [ch1, ch2, ch3] 60+0",
            "stimulus 2000 null [stimulus] 60+0");
    assertThat(read.channel(1)[59]).isEqualTo(159);
    assertThat(read.marks(Mark.LABEL)).containsExactly("0 0+30", "1 30+29");
    assertThat(read.marks("repetition")).containsExactly("4 0+60");
  }

  @Test
  void asksWhichVariableOfAMatFileIsTheSignalAndAtWhatRate() throws IOException {
    byte[] bytes =
        Specimens.mat(
            Mat5.newMatFile()
                .addArray(
                    "trial",
                    Mat5.newStruct()
                        .set("left", Specimens.matrix(2, 9, (channel, sample) -> sample))
                        .set("right", Specimens.matrix(2, 5, (channel, sample) -> 0))),
            6);

    assertThatThrownBy(() -> read(bytes, Map.of()))
        .hasMessageEndingWith(
            "Cannot tell which variable is the signal: give --variable with one of trial.left, trial.right");
    assertThatThrownBy(() -> read(bytes, Map.of(Key.VARIABLE, "trial.left")))
        .hasMessageContaining("Missing rate");
    assertThat(read(bytes, Map.of(Key.VARIABLE, "trial.left", Key.RATE, "100")).channel(1))
        .containsExactly(0, 1, 2, 3, 4, 5, 6, 7, 8);
  }

  /** MATLAB's header stands in a block before the HDF5, which must then say where it begins. */
  static byte[] hdf(Path folder) throws IOException {
    Path plain = folder.resolve("plain.h5");
    try (WritableHdfFile file = HdfFile.write(plain)) {
      file.putDataset("emg", new float[][] {{1, 2, 3}, {4, 5, 6}});
      file.putDataset("fs", new double[][] {{512}});
    }
    ByteBuffer bytes =
        ByteBuffer.allocate(512 + (int) Files.size(plain))
            .order(ByteOrder.LITTLE_ENDIAN)
            .put(512, Files.readAllBytes(plain))
            .put(124, "\0\2IM".getBytes(UTF_8))
            .putLong(512 + 12, 512);
    return bytes
        .putInt(512 + 44, ChecksumUtils.checksum(Arrays.copyOfRange(bytes.array(), 512, 512 + 44)))
        .array();
  }

  @Test
  void readsAMatFileOfVersion73() throws IOException {
    Read read = read(hdf(folder), Map.of());

    assertThat(read.streams()).containsExactly("emg 512 null [ch1, ch2] 3+0");
    assertThat(read.channel(1)).containsExactly(4, 5, 6);
  }

  @Test
  void readsAWfdbRecordByAnyOfItsFilesAndChecksItsSums() throws IOException {
    Files.write(folder.resolve("r.hea"), Specimens.wfdb(folder));

    Read read = Read.of(folder.resolve("r.dat"), Map.of());

    assertThat(read.survey().recording().start()).isEqualTo("2026-03-01T09:05:00Z");
    assertThat(read.channel(0)).containsExactly(new double[] {0, 20.46, -20.48}, within(1e-12));
    assertThat(read.channel(1)).containsExactly(-0.02, Double.NaN, 0);
    assertThat(read.marks(Mark.EVENT)).containsExactly("(on 2+1");
    assertThat(Read.of(folder, Map.of()).warnings()).isEmpty();
    Files.write(folder.resolve("r.dat"), new byte[9]);
    assertThat(Read.of(folder, Map.of()).warnings())
        .hasSize(2)
        .allMatch(line -> line.contains("do not have the checksum"));
  }

  @Test
  void takesSubjectSessionTypesEventsAndStartFromABidsDataSet() throws IOException {
    Path emg = Files.createDirectories(folder.resolve("sub-07/ses-pre/emg"));
    Files.writeString(folder.resolve("dataset_description.json"), "{}");
    Files.writeString(folder.resolve("participants.tsv"), "participant_id\tage\n");
    Files.writeString(
        folder.resolve("task-grip_events.tsv"),
        "onset\tduration\ttrial_type\n0.1\t0.1\tcue\n0.3\tn/a\tgo\n");
    Files.writeString(
        emg.resolveSibling("sub-07_ses-pre_scans.tsv"),
        "filename\tacq_time\nemg/sub-07_ses-pre_task-grip_emg.bdf\t2026-05-06T07:08:09\n");
    Files.writeString(
        emg.resolve("sub-07_ses-pre_task-grip_channels.tsv"),
        "name\ttype\tunits\nEMG biceps\tECG\tV\nForce\tEMG\tN\n");
    Files.write(emg.resolve("sub-07_ses-pre_task-grip_emg.bdf"), Specimens.edf(true));

    Read read = Read.of(folder, Map.of());

    assertThat(read.survey().recording())
        .extracting(
            recording -> recording.id().subject(),
            recording -> recording.id().session(),
            recording -> recording.start().toString())
        .containsExactly("07", "pre", "2026-05-06T07:08:09Z");
    assertThat(read.streams())
        .containsExactly("emg 50 N [Force] 150+100", "other 200 uV [EMG biceps] 600+400");
    assertThat(read.marks(Mark.EVENT)).startsWith("cue 5+5", "go 15+1");
    assertThat(read.warnings())
        .singleElement()
        .asString()
        .contains("states the unit uV and its channels.tsv V");
  }

  @Test
  void bidsTellsLongNamesApartAndSetsBadChannelsAside() throws IOException {
    Files.writeString(
        folder.resolve("sub-1_channels.tsv"),
        "name\ttype\tstatus\nflexor digitorum left\tEMG\tgood\nflexor digitorum right\tEMG\tbad\n");
    Path file =
        Files.writeString(
            folder.resolve("sub-1_emg.edf"),
            new String(Specimens.edf(false), ISO_8859_1)
                .replace("EMG biceps      Force           ", "flexor digitorumflexor digitorum"),
            ISO_8859_1);

    Read read = Read.of(file, Map.of());

    assertThat(read.streams())
        .containsExactly(
            "emg 200 uV [flexor digitorum left] 600+400",
            "bad 50 N [flexor digitorum right] 150+100");
    assertThat(read.warnings())
        .anyMatch(line -> line.contains("marks flexor digitorum right as bad"));
  }

  @Test
  void wfdbAnnotationsCountInTheirOwnTicks() throws IOException {
    Files.write(folder.resolve("r.hea"), Specimens.wfdb(folder));
    String resolution = HexFormat.of().formatHex("## time resolution: 5000".getBytes(ISO_8859_1));
    // A note at tick 0 with those 24 bytes, and the note "(on" at tick 10.
    Files.write(
        folder.resolve("r.atr"),
        HexFormat.of().parseHex("005818fc" + resolution + "0a5803fc286f6e000000"));

    assertThat(Read.of(folder.resolve("r.hea"), Map.of()).marks(Mark.EVENT))
        .containsExactly("(on 1+1");
  }
}
