package io.myolake.lakehouse;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.myolake.lakehouse.internal.FrameRows;
import io.myolake.lakehouse.upkeep.Upkeep;
import io.myolake.lakehouse.upkeep.Withdrawal;
import io.myolake.lakehouse.write.LakeWriter;
import io.myolake.lakehouse.write.Origin;
import io.myolake.lakehouse.write.WindowRow;
import io.myolake.schemas.Block;
import io.myolake.schemas.Frame;
import io.myolake.schemas.Layout;
import io.myolake.schemas.Modality;
import io.myolake.schemas.Recording;
import io.myolake.schemas.Reject;
import io.myolake.schemas.SampleClock;
import io.myolake.schemas.SampleType;
import io.myolake.schemas.Samples;
import io.myolake.schemas.StreamInfo;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LakeWriterTest {
  private static final Recording RECORDING = Recording.of(Sample.id("a", "1"), Sample.START);

  @TempDir Path folder;

  private static Origin at(long offset) {
    return new Origin("log", offset, Sample.START);
  }

  private List<Path> listings() throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(file -> file.toString().endsWith(".files")).toList();
    }
  }

  @Test
  void aSealedCommitOutlivesUpkeepAndIsPublishedOnce() throws Exception {
    try (Lake lake = Lake.create(folder);
        LakeWriter writer = new LakeWriter(new Sample(lake).lake, 5000)) {
      for (int k = 0; k < 20; k++) {
        writer.from(at(k)).window(Sample.window(RECORDING, 2, k, null));
      }
      LakeWriter.Sealed sealed = writer.seal();
      writer.from(at(20)).window(Sample.window(RECORDING, 2, 20, null));
      sealed.written().get();
      Files.setLastModifiedTime(listings().get(0), FileTime.fromMillis(0));
      Upkeep.run(lake, Duration.ZERO, Duration.ZERO);

      sealed.commit().publish(lake);
      sealed.commit().publish(lake);

      assertThat(new Sample(lake).query("select count(*), max(first_sample) from features"))
          .containsExactly("[20, 950]");
      assertThat(listings()).isEmpty();
    }
  }

  @Test
  void aFileThatFailsHoldsBackEveryLaterCommit() throws Exception {
    try (Lake lake = Lake.create(folder);
        LakeWriter writer = new LakeWriter(new Sample(lake).lake, 1 << 20)) {
      Path blocked = Files.createFile(folder.resolve("warehouse/myolake/features/data"));
      writer.from(at(0)).window(Sample.window(RECORDING, 2, 0, null));
      assertThatThrownBy(writer.seal().written()::get)
          .hasMessageContaining("Cannot write a data file");
      Files.delete(blocked);

      assertThatThrownBy(writer.seal().written()::get)
          .hasMessageContaining("Cannot write a data file");
    }
  }

  @Test
  void aWithdrawalFindsTheListingOfAKilledJob() throws Exception {
    try (Lake lake = Lake.create(folder);
        LakeWriter writer = new LakeWriter(new Sample(lake).lake, 1 << 20)) {
      writer.from(at(0)).window(Sample.window(RECORDING, 2, 0, null));
      writer.seal().written().get();

      Withdrawal.plan(lake, new Subject("default", "b"), List.of()).erase(lake);
      assertThat(listings()).hasSize(1);
      Withdrawal.plan(lake, new Subject("default", "a"), List.of()).erase(lake);
      assertThat(listings()).isEmpty();
    }
  }

  @Test
  void listsOfAnyLengthReadBackInBothEnginesOverSeveralPages() throws Exception {
    Random random = new Random(1);
    List<String> expected = new ArrayList<>();
    try (Lake lake = Lake.create(folder);
        LakeWriter writer = new LakeWriter(new Sample(lake).lake, 1 << 26)) {
      for (int k = 0; k < 3000; k++) {
        WindowRow window = Sample.window(RECORDING, k < 1200 ? 64 : random.nextInt(100), k, null);
        float[] values = window.plain().get("mav");
        for (int i = 0; k > 1500 && i < values.length; i += 1 + random.nextInt(40)) {
          values[i] = Float.NaN;
        }
        expected.add(Arrays.toString(values).replace("NaN", "null"));
        writer.from(at(k)).window(window);
      }
      writer.prepare().publish(lake);

      assertThat(lake.rows(LakeTable.FEATURES))
          .map(row -> String.valueOf(row.optional("mav", List.class)))
          .isEqualTo(expected);
      assertThat(new Sample(lake).query("select mav from features order by first_sample"))
          .isEqualTo(expected.stream().map(list -> "[" + list + "]").toList());
    }
  }

  @ParameterizedTest
  @EnumSource(
      value = SampleType.class,
      names = {"INT8", "INT16", "INT24", "INT32"})
  void encodedSamplesReadBackInJavaSqlAndPython(SampleType type) throws Exception {
    Random random = new Random(1);
    double top = Math.pow(2, 8 * type.bytes() - 1);
    double[][] values = new double[3][300];
    for (double[] channel : values) {
      Arrays.setAll(
          channel,
          i ->
              i == 100
                  ? -top
                  : i == 101
                      ? top - 1
                      : Math.round(20 * Math.sin(i / 3.0) + random.nextGaussian()));
    }
    Samples samples = Samples.pack(type, values, 300);
    StreamInfo stream =
        new StreamInfo(
            "emg", Modality.EMG, Layout.NONE, 1000, null, StreamInfo.numbered(3), Map.of());
    Frame frame =
        new Frame(
            RECORDING,
            0,
            0,
            true,
            List.of(
                new Block(
                    stream,
                    0,
                    samples,
                    List.of(),
                    List.of(),
                    new SampleClock(0, Sample.START, 1000),
                    null)),
            List.of());
    try (Lake lake = Lake.create(folder);
        LakeWriter writer = new LakeWriter(lake, 1 << 20)) {
      writer.from(at(0)).frame(frame, at(0), 0);
      writer.prepare().publish(lake);
      List<Frame> read = new ArrayList<>();
      new StoredFrames(lake, Subject.of(RECORDING.id()))
          .read(RECORDING.id(), stored -> read.add(stored.frame()));
      assertThat(read).containsExactly(frame);
      Sample sql = new Sample(lake);
      assertThat(
              sql.query(
                  "select blocks[1].encoding, octet_length(plain_data(blocks[1])) from frames"))
          .containsExactly("[rice1, " + 900 * type.bytes() + "]");
      assertThat(sql.query("select list(channels[3] order by sample) from samples"))
          .containsExactly("[" + Arrays.toString(values[2]) + "]");
      assertThat(
              python(
                  type,
                  FrameRows.structs(lake.rows(LakeTable.FRAMES).get(0), "blocks")
                      .get(0)
                      .bytes("data")))
          .isEqualTo(
              Arrays.stream(values)
                  .map(
                      channel ->
                          Arrays.stream(channel).mapToLong(value -> (long) value).boxed().toList())
                  .toList()
                  .toString());
    }
  }

  private static String python(SampleType type, byte[] data) throws Exception {
    Process python;
    try {
      python =
          new ProcessBuilder(
                  "python3",
                  System.getProperty("myolake.root") + "/examples/rice1.py",
                  "rice1",
                  type.toString(),
                  "3",
                  "300")
              .redirectErrorStream(true)
              .start();
    } catch (IOException e) {
      assertThat(System.getenv("MYOLAKE_SKIP_NO_TEST")).as("CI must have python3").isNull();
      return org.junit.jupiter.api.Assumptions.abort("It needs python3");
    }
    try (OutputStream in = python.getOutputStream()) {
      in.write(data);
    }
    return new String(python.getInputStream().readAllBytes(), UTF_8).strip();
  }

  @Test
  void onlyTextsGetADictionaryWhicheverTableWasOpenedLast() throws Exception {
    try (Lake lake = Lake.create(folder);
        LakeWriter writer = new LakeWriter(new Sample(lake).lake, 1 << 20)) {
      for (int k = 0; k < 50; k++) {
        writer.from(at(k)).window(Sample.window(RECORDING, 2, k % 2, null));
      }
      writer
          .from(at(50))
          .reject("default", null, new Reject("here", "why", ByteBuffer.allocate(0)));
      writer.prepare().publish(lake);
      assertThat(
              new Sample(lake)
                  .query(
                      "select distinct type from parquet_metadata('"
                          + folder
                          + "/warehouse/myolake/features/data/**/*.parquet') where encodings like '%DICT%'"))
          .containsExactly("[BYTE_ARRAY]");
    }
  }
}
