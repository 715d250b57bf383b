package io.myolake.agent.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class GatewayTickTest {
  @Test
  void theLongestFrameIsOnTheDiskWithinASecond() {
    Duration frame = Duration.ofMillis(500);

    assertThat(frame.plus(GatewayTick.of(100, frame))).isLessThan(Duration.ofSeconds(1));
  }
}
