package io.myolake.schemas.internal.live;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.myolake.schemas.Micros;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageDecoder;
import org.junit.jupiter.api.Test;

class LiveFormTest {
  private static final RecordingId ID = new RecordingId("s", "p \"1\"", "day", "r");
  private static final Instant START = Instant.parse("2026-03-01T10:00:00.000123Z");
  private static final List<LiveWindow> WINDOWS =
      List.of(
          new LiveWindow(
              ID,
              "emg",
              "r1",
              0,
              START,
              START.plusMillis(200),
              null,
              null,
              List.of(),
              Map.of(),
              new TreeMap<>(
                  Map.of("ar", new float[] {1, 2, 3, 4}, "mav", new float[] {0.1f, Float.NaN})),
              Map.of(),
              List.of()),
          new LiveWindow(
              ID,
              "emg",
              "r1",
              50,
              START.plusMillis(50),
              START.plusMillis(250),
              "fist",
              "up",
              List.of("flat"),
              Map.of("flat", List.of(2)),
              new TreeMap<>(Map.of("ar", new float[] {5, 6, 7, 8}, "mav", new float[] {9, 10})),
              new TreeMap<>(Map.of("ar", new float[] {0, 0, 0, 0}, "mav", new float[] {11, 12})),
              List.of(
                  new LiveWindow.Prediction(
                      "gestures", "m1", "fist", null, Map.of("force", 0.5f), 0.75f, true))));

  private static List<String> texts(List<byte[]> messages) {
    return messages.stream().map(message -> new String(message, UTF_8)).toList();
  }

  @Test
  void theJsonFormHasItsReleasedFields() {
    assertThat(texts(LiveForm.JSON.encode(WINDOWS)).get(0))
        .isEqualTo(
            "{'version':1,'type':'window','study':'s','subject':'p \\'1\\'','session':'day','recording':'r','stream':'emg','recipe':'r1','first_sample':0,"
                .concat(
                    "'start_time':'2026-03-01T10:00:00.000123Z','end_time':'2026-03-01T10:00:00.200123Z','label':null,'position':null,'flags':[],'channel_flags':{},")
                .concat(
                    "'features':{'ar':[1.0,2.0,3.0,4.0],'mav':[0.1,null]},'corrected':{},'predictions':[]}")
                .replace('\'', '"'));
  }

  @Test
  void theCompactFormSaysAllThatTheJsonFormDoes() throws IOException {
    List<byte[]> compact = LiveForm.COMPACT.encode(WINDOWS);

    assertThat(compact).hasSize(1);
    assertThat(texts(LiveForm.asJson(compact.get(0))))
        .isEqualTo(texts(LiveForm.JSON.encode(WINDOWS)));
  }

  @Test
  void avroItselfReadsTheCompactFormByItsSchema() throws IOException {
    GenericRecord message =
        new BinaryMessageDecoder<GenericRecord>(GenericData.get(), CompactWindows.SCHEMA)
            .decode(LiveForm.COMPACT.encode(WINDOWS).get(0));

    assertThat(message.get("columns").toString())
        .isEqualTo("[{\"name\": \"ar\", \"values\": 4}, {\"name\": \"mav\", \"values\": 2}]");
    GenericRecord second = (GenericRecord) ((List<?>) message.get("windows")).get(1);
    assertThat(second.get("start_time")).isEqualTo(Micros.of(START.plusMillis(50)));
    assertThat(((ByteBuffer) second.get("corrected")).order(ByteOrder.LITTLE_ENDIAN).getFloat(20))
        .isEqualTo(12);
    assertThat(second.get("predictions").toString())
        .contains(
            "\"class\": \"fist\", \"raw_class\": null, \"values\": {\"force\": 0.5}, \"confidence\": 0.75, \"rejected\": true");
  }

  @Test
  void aCompactMessageThatIsCutShortIsRefused() {
    byte[] whole = LiveForm.COMPACT.encode(WINDOWS).get(0);

    for (int length = 10; length < whole.length; length++) {
      byte[] part = Arrays.copyOf(whole, length);
      assertThatThrownBy(() -> LiveForm.asJson(part)).isInstanceOf(IOException.class);
    }
  }
}
