package io.myolake.agent.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.myolake.schemas.RecordingId;
import java.util.Map;
import org.junit.jupiter.api.Test;

class FrameSenderTest {
  @Test
  void aMessageCarriesTheCrc32cOfItsBytes() {
    var message =
        new FrameMessages(Map.of())
            .of(new RecordingId("s", "p", "1", "r"), "123456789".getBytes(UTF_8));

    // The check value of CRC-32C.
    assertThat(message.headers().lastHeader("myolake.crc32c").value())
        .asHexString()
        .isEqualTo("E3069283");
  }
}
