package io.myolake.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.message.BinaryMessageEncoder;
import org.junit.jupiter.api.Test;

class FrameCodecTest {
  private static final Instant START = Instant.parse("2026-03-01T09:00:00.000123Z");

  private static Frame everyField() {
    StreamInfo emg =
        new StreamInfo(
            "emg",
            Modality.EMG,
            Layout.RING,
            1000,
            "µV",
            List.of("flexor", "extensor"),
            Map.of("b", "2", "a", "1"));
    StreamInfo force =
        new StreamInfo(
            "force", Modality.FOOT_FORCE, Layout.NONE, 20, null, StreamInfo.numbered(1), Map.of());
    Samples counts =
        Samples.pack(SampleType.INT24, new double[][] {{1, -2, 3}, {-8_388_608, 0, 8_388_607}}, 3);
    return new Frame(
        new Recording(
            new RecordingId("trial", "p'1", "día 1", "a.csv"),
            START,
            false,
            "band",
            "left",
            true,
            "abc",
            Map.of("k", "v")),
        -5,
        7,
        true,
        List.of(
            new Block(
                emg,
                100,
                new Samples(SampleType.INT24, 2, 3, counts.data(), List.of(0.5, 2.0), List.of(1.0)),
                List.of(new Gap(101, 1, 1), new Gap(102, 1, null)),
                List.of(new Mark(Mark.LABEL, "fist", 100, 2), new Mark("note", "cough", 101, 1)),
                new SampleClock(50, START, 1000.012),
                new Reception(START.plusSeconds(1), 12345L, -60.5f, 3, 1)),
            new Block(
                force,
                2,
                Samples.narrowest(new double[][] {{0.1}}, 1),
                List.of(),
                List.of(),
                new SampleClock(0, START, 20),
                null)),
        List.of(new Reject("a.csv:9", "too short", ByteBuffer.wrap(new byte[] {1, -1}))));
  }

  @Test
  void decodesWhatItEncodes() throws Exception {
    byte[] bytes = FrameCodec.encode(everyField());
    assertThat(FrameCodec.decode(bytes)).isEqualTo(everyField());
    assertThat(FrameCodec.subjectKey(bytes)).isEqualTo(everyField().recording().id().subjectKey());
  }

  @Test
  void agreesWithAvrosOwnReaderAndWriter() throws Exception {
    Schema schema = FrameCodec.schema();
    GenericRecord record =
        new BinaryMessageDecoder<GenericRecord>(GenericData.get(), schema)
            .decode(FrameCodec.encode(everyField()));
    GenericRecord block = (GenericRecord) ((List<?>) record.get("blocks")).get(0);
    assertThat(record.get("session")).hasToString("día 1");
    assertThat(record.get("placement")).hasToString("left");
    assertThat(record.get("sequence")).isEqualTo(7L);
    assertThat(block.get("sample_type")).hasToString("INT24");
    assertThat(block.get("scale")).isEqualTo(List.of(0.5, 2.0));
    assertThat(block.get("clock_rate")).isEqualTo(1000.012);

    ByteArrayOutputStream again = new ByteArrayOutputStream();
    new BinaryMessageEncoder<GenericRecord>(GenericData.get(), schema).encode(record, again);
    assertThat(FrameCodec.decode(again.toByteArray())).isEqualTo(everyField());
  }

  @Test
  void appliesScaleOffsetAndGapsToValues() {
    assertThat(Arrays.deepToString(everyField().blocks().get(0).values()))
        .isEqualTo("[[1.5, 0.0, NaN], [-1.6777215E7, NaN, NaN]]");
  }

  @Test
  void refusesOtherVersionsAndForeignBytes() {
    byte[] bytes = FrameCodec.encode(everyField());
    bytes[5]++;
    assertThatThrownBy(() -> FrameCodec.decode(bytes))
        .hasMessageStartingWith("Unknown frame version: schema fingerprint ");
    assertThatThrownBy(() -> FrameCodec.decode("hello, broker".getBytes(UTF_8)))
        .hasMessage("Not a frame: no Avro single-object header");
  }

  @Test
  void refusesAFrameThatIsCutAnywhere() {
    byte[] bytes = FrameCodec.encode(everyField());
    for (int length = 0; length < bytes.length; length++) {
      byte[] cut = Arrays.copyOf(bytes, length);
      assertThatThrownBy(() -> FrameCodec.decode(cut)).isInstanceOf(InvalidFrameException.class);
    }
  }

  @Property(seed = "1", tries = 5000)
  void corruptBytesGiveAValidFrameOrAReason(@ForAll long seed) {
    Random random = new Random(seed);
    byte[] bytes = FrameCodec.encode(everyField());
    for (int i = random.nextInt(4); i >= 0; i--) {
      bytes[10 + random.nextInt(bytes.length - 10)] = (byte) random.nextInt();
    }
    try {
      for (Block block : FrameCodec.decode(bytes).blocks()) {
        assertThat(block.values())
            .hasDimensions(block.stream().channels().size(), block.samples().count());
      }
    } catch (InvalidFrameException e) {
      assertThat(e).hasMessageStartingWith("Invalid ");
    }
  }

  @Test
  void refusesAFramePastTheSizeLimit() {
    Reject large = new Reject("here", "why", ByteBuffer.allocate(Limits.FRAME_BYTES));
    Frame frame = new Frame(everyField().recording(), 0, 0, true, List.of(), List.of(large));
    assertThatThrownBy(() -> FrameCodec.encode(frame))
        .hasMessageMatching("Invalid frame size in bytes \\d+: must be from 0 to 8388608");
  }

  @Test
  void refusesOverlappingLabels() {
    Block block = everyField().blocks().get(0);
    List<Mark> marks =
        List.of(new Mark(Mark.LABEL, "a", 100, 2), new Mark(Mark.LABEL, "b", 101, 2));
    assertThatThrownBy(
            () ->
                new Block(
                    block.stream(), 100, block.samples(), List.of(), marks, block.clock(), null))
        .hasMessage("Invalid label of 2 samples from 101: must lie in samples 102 to 102");
  }
}
