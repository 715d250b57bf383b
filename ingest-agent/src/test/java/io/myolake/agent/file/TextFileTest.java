package io.myolake.agent.file;

import static java.lang.Double.NaN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.myolake.agent.source.InputException;
import io.myolake.schemas.Frame;
import io.myolake.schemas.FrameCodec;
import io.myolake.schemas.Mark;
import io.myolake.schemas.Reject;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class TextFileTest {
  private static final Map<Key, String> AT_200 = Map.of(Key.RATE, "200");
  private static final String TABLE =
      "time,a,b,label\n0.000,1.5,-2,rest\n0.005,2.25,3,poignée\n0.010,-0.125,4,\n";

  @TempDir Path folder;

  private Read read(byte[] bytes, Map<Key, String> flags) throws IOException {
    return Read.of(Files.write(folder.resolve("a.csv"), bytes), flags);
  }

  private Read read(String text, Map<Key, String> flags) throws IOException {
    return read(text.getBytes(UTF_8), flags);
  }

  private static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }

  @Test
  void takesChannelsRateAndLabelsFromTheFile() throws IOException {
    Read read = read(TABLE, Map.of());
    assertThat(read.stream().channels()).containsExactly("a", "b");
    assertThat(read.stream().rate()).isEqualTo(200);
    assertThat(read.channel(0)).containsExactly(1.5, 2.25, -0.125);
    assertThat(read.marks())
        .containsExactly(new Mark("label", "rest", 0, 1), new Mark("label", "poignée", 1, 1));
    assertThat(read.warnings()).isEmpty();
  }

  static Stream<byte[]> sameTable() throws IOException {
    Stream<String> texts =
        Stream.of(
            "\uFEFF" + TABLE,
            TABLE.replace("\n", "\r\n"),
            TABLE.replace("\n", "\r"),
            TABLE.strip(),
            TABLE.replace(",", "\t"),
            TABLE.replace(",", ";").replace(".", ","),
            TABLE.replace(",", " , "),
            TABLE.replace("\n", "\n\n"),
            TABLE.replace("\n", ",\n"),
            "Trial 3, left arm\n\n" + TABLE,
            "# " + TABLE,
            TABLE + ",,,\n",
            TABLE.replace("time", "Time (s)").replace("label", "LABEL"),
            TABLE.replaceAll("([^,\n]+)", "\"$1\""),
            TABLE.replace("2.25", "+225E-2"),
            TABLE.replace("-", "\u2212"));
    return Stream.concat(
        texts.map(text -> text.getBytes(UTF_8)),
        Stream.of(
            gzip(TABLE.getBytes(UTF_8)),
            TABLE.getBytes(StandardCharsets.UTF_16),
            TABLE.getBytes(StandardCharsets.UTF_16LE),
            TABLE.getBytes(ISO_8859_1)));
  }

  @ParameterizedTest
  @MethodSource("sameTable")
  void readsTheSameTableHoweverItIsSaved(byte[] saved) throws IOException {
    String expected = read(TABLE, Map.of()).survey().recording().content();
    assertThat(read(saved, Map.of()).survey().recording().content()).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({"2.25, 2.250001", "rest, fist", "'a,b', 'b,a'"})
  void otherContentHasAnotherDigest(String from, String to) throws IOException {
    String original = read(TABLE, AT_200).survey().recording().content();
    assertThat(read(TABLE.replace(from, to), AT_200).survey().recording().content())
        .isNotEqualTo(original);
    assertThat(read(TABLE, Map.of(Key.RATE, "200.1")).survey().recording().content())
        .isNotEqualTo(original);
  }

  @Test
  void aDamagedLineIsKeptAndBecomesAGap() throws IOException {
    Read read =
        read(
            "7,x,1\n1,2,0\n3,4\n5,6,0\n7,8,9,0\n9,1o,1\n1,1,1.0\n2,2,1\n3,3,1",
            Map.of(Key.RATE, "200", Key.LABEL_COLUMN, "3"));
    assertThat(read.channel(0)).containsExactly(NaN, 1, NaN, 5, NaN, NaN, 1, 2, 3);
    assertThat(read.marks()).endsWith(new Mark("label", "1", 6, 3));
    assertThat(read.rejects())
        .extracting(
            reject -> reject.place().replaceAll(".*/", ""),
            Reject::reason,
            reject -> UTF_8.decode(reject.bytes()).toString())
        .containsExactly(
            tuple("a.csv:1", "\"x\" in column 2 is not a number", "7,x,1"),
            tuple("a.csv:3", "expected 3 fields, found 2", "3,4"),
            tuple("a.csv:5", "expected 3 fields, found 4", "7,8,9,0"),
            tuple("a.csv:6", "\"1o\" in column 2 is not a number", "9,1o,1"));
  }

  @Test
  void aDamagedFirstRowDoesNotHideTheHeader() throws IOException {
    Read read = read("time,a,b\n#REF!,1,oops\n0.005,1,2\n0.010,3,4\n0.015,5,6\n", Map.of());
    assertThat(read.stream().channels()).containsExactly("a", "b");
    assertThat(read.channel(0)).containsExactly(NaN, 1, 3, 5);
  }

  @Test
  void anEndlessLineCostsOnlyItself() throws IOException {
    Read read = read("1,2\n" + "\0".repeat(3 << 20) + "\n3,4\n", AT_200);
    assertThat(read.channel(1)).containsExactly(2, NaN, 4);
    assertThat(read.rejects())
        .singleElement()
        .satisfies(
            reject ->
                assertThat(reject.reason()).startsWith("longer than the limit of 1048576 bytes"));
  }

  @Test
  void anEndlessLineRightUnderTheHeaderIsRejectedToo() throws IOException {
    Read read = read("a,b\n" + "\0".repeat(3 << 20) + "\n3,4\n5,6\n", AT_200);
    assertThat(read.channel(1)).containsExactly(NaN, 4, 6);
    assertThat(read.rejects())
        .singleElement()
        .satisfies(reject -> assertThat(reject.place()).endsWith("a.csv:2"));
  }

  @Test
  void cellsWithoutAValueAreGapsInTheirChannel() throws IOException {
    Read read = read("a,b\n1,2\nNaN,3\n4,\n,\n-inf,6\n7,8\n", AT_200);
    assertThat(read.channel(0)).containsExactly(1, NaN, 4, NaN, NaN, 7);
    assertThat(read.channel(1)).containsExactly(2, 3, NaN, NaN, 6, 8);
    assertThat(read.rejects()).isEmpty();
    assertThat(read.warnings()).hasSize(2);
  }

  @Test
  void aJumpInTimeIsAGapButOneBadStampIsNot() throws IOException {
    StringBuilder text = new StringBuilder("time_ms,a\n");
    for (int i = 0; i < 200; i++) {
      if (i < 50 || i >= 57) {
        text.append(i == 100 ? 99_999 : i == 150 ? 0 : 2 * i).append(',').append(i).append('\n');
      }
    }
    Read read = read(text.toString(), Map.of());
    assertThat(read.stream().rate()).isEqualTo(500);
    assertThat(read.channel(0))
        .isEqualTo(IntStream.range(0, 200).mapToDouble(i -> i < 50 || i >= 57 ? i : NaN).toArray());
  }

  @ParameterizedTest
  @CsvSource({"512, %.3f", "2048, %.4f", "1000, %.3f", "1259.26, %.6f"})
  void findsTheRateBehindRoundedTimes(double rate, String format) throws IOException {
    String rows =
        IntStream.range(0, 5000)
            .mapToObj(i -> String.format(Locale.ROOT, format + ",1\n", i / rate))
            .collect(Collectors.joining());
    Read read = read("time,a\n" + rows, Map.of());
    assertThat(read.stream().rate()).isEqualTo(rate);
    assertThat(read.channel(0)).hasSize(5000).containsOnly(1);
  }

  @Test
  void takesTheStartAndTheUnitWhereTheFileStatesThem() throws IOException {
    Read read =
        read(
            "timestamp,a,b\n,mV,mV\n2026-03-01T10:00:00.00+01:00,1,2\n2026-03-01T10:00:00.01+01:00,3,4\n",
            Map.of());
    assertThat(read.survey().recording().start()).isEqualTo("2026-03-01T09:00:00Z");
    assertThat(read.stream().rate()).isEqualTo(100);
    assertThat(read.stream().unit()).isEqualTo("mV");
  }

  @Test
  void aFirstRowThatHasOnlyItsLabelKeepsItsPlace() throws IOException {
    assertThat(read("a,b,label\nNaN,NaN,rest\n1,2,rest\n3,4,fist\n", AT_200).channel(0))
        .containsExactly(Double.NaN, 1, 3);
  }

  @Test
  void tellsDecimalCommasInOneColumnFromTwoColumns() throws IOException {
    assertThat(read("0,05\n-0,5\n1,25\n", AT_200).channel(0)).containsExactly(0.05, -0.5, 1.25);
    assertThat(read("3,5\n-1,5\n1,25\n", AT_200).channel(1)).containsExactly(5, 5, 25);
  }

  @Test
  void leavesOutWhatPandasAdds() throws IOException {
    assertThat(read(",0,1\n0,5.5,6\n1,7,8\n2,9,1\n", AT_200).channel(0)).containsExactly(5.5, 7, 9);
  }

  @Test
  void aColumnIsAnIndexOnlyIfItCounts() throws IOException {
    assertThat(read("thumb,index,t\n1,7,3\n2,4,1\n5,6,2\n", AT_200).stream().channels())
        .containsExactly("thumb", "index", "t");
    assertThat(read("index,t,a\n1,0.01,3\n2,0.02,1\n3,0.03,2\n", Map.of()).stream().channels())
        .containsExactly("a");
  }

  @Test
  void saysWhatToChange() {
    assertThatThrownBy(() -> read("1,2\n3,4\n", Map.of()))
        .hasMessageEndingWith(
            "a.csv: Missing rate: give the samples a second with --rate, or in the manifest's rate column");
    assertThatThrownBy(() -> read("time,a\n0,1\n5,2\n10,3\n", Map.of()))
        .hasMessageContaining("Missing rate (its time column has no unit)");
    assertThatThrownBy(() -> read(TABLE, Map.of(Key.LABEL_COLUMN, "class")))
        .hasMessageEndingWith(
            "Unknown label column \"class\": give a number from 1 to 4, or one of time, a, b, label");
    assertThatThrownBy(() -> read("1,200;13\n900;1,001\n", AT_200))
        .hasMessageContaining("give --decimal comma");
    assertThatThrownBy(() -> read("time,a\n0,1,2\n1,3,4\n", AT_200))
        .hasMessageEndingWith("a.csv:1: the header names 2 columns, but the rows have 3");
  }

  @Test
  void refusesWhatIsNotAWholeTable() throws IOException {
    byte[] packed =
        gzip(
            new Random(1)
                .ints(50_000)
                .mapToObj(i -> i + "\n")
                .collect(Collectors.joining())
                .getBytes(UTF_8));
    assertThatThrownBy(() -> read(Arrays.copyOf(packed, packed.length - 100), AT_200))
        .hasMessageEndingWith("a.csv: it is cut short");
    assertThatThrownBy(() -> read("", AT_200)).hasMessageEndingWith("a.csv: it is empty");
    assertThatThrownBy(() -> read("a,b\n", AT_200))
        .hasMessageEndingWith("a.csv: it has no rows of numbers");
    assertThatThrownBy(() -> read(("1,".repeat(5000) + "1\n").repeat(400), AT_200))
        .hasMessageContaining("5001 channels, and the limit is 4096");
    assertThatThrownBy(() -> Read.of(folder.resolve("none.csv"), AT_200))
        .hasMessageEndingWith("none.csv: no such file");
  }

  @Test
  void cutsALongFileIntoNumberedFramesOfWhichOneIsLast() throws IOException {
    Read read =
        read(
            IntStream.range(0, 4001).mapToObj(i -> i % 7 + "\n").collect(Collectors.joining()),
            AT_200);
    assertThat(read.frames())
        .extracting(Frame::sequence, Frame::last)
        .containsExactly(tuple(0L, false), tuple(1L, false), tuple(2L, true));
    assertThat(read.channel(0))
        .isEqualTo(IntStream.range(0, 4001).mapToDouble(i -> i % 7).toArray());
  }

  @Test
  void neverEndsARecordingWhoseFileHasChanged() throws IOException {
    Read read = read("1\n2\n3\n", AT_200);
    FileTime modified = Files.getLastModifiedTime(folder.resolve("a.csv"));
    Files.setLastModifiedTime(Files.writeString(folder.resolve("a.csv"), "1\n2\n4\n"), modified);
    List<Frame> sent = new ArrayList<>();
    assertThatThrownBy(() -> read.survey().send(sent::add))
        .hasMessageEndingWith("it changed while it was being read");
    assertThat(sent).isEmpty();
  }

  @Property(seed = "7", tries = 400)
  void anyDamageGivesFramesOrAReason(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    byte[] bytes = (TABLE + "0.015,1,2,x\n0.020,3,4,x\n").getBytes(UTF_8);
    for (int i = random.nextInt(12); i >= 0; i--) {
      bytes[random.nextInt(bytes.length)] =
          random.nextBoolean()
              ? (byte) random.nextInt()
              : (byte) ",;\n\"\t e-9".charAt(random.nextInt(9));
    }
    Path file =
        Files.write(
            Files.createTempFile("damaged", ".csv"),
            Arrays.copyOf(bytes, 1 + random.nextInt(bytes.length)));
    try {
      assertThat(Read.of(file, AT_200).frames())
          .last()
          .matches(Frame::last)
          .matches(frame -> FrameCodec.encode(frame).length > 0);
    } catch (InputException e) {
      assertThat(e).hasMessageContaining(file.toString());
    } finally {
      Files.delete(file);
    }
  }
}
