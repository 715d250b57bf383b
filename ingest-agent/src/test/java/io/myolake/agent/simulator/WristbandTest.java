package io.myolake.agent.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.myolake.agent.source.Survey;
import io.myolake.schemas.Frame;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class WristbandTest {
  private static Survey survey(String session, long seed) throws IOException {
    Recording recording = Recording.of(new RecordingId("s", "p", session, "r"), Instant.EPOCH);
    return Survey.of(
        new Wristband(recording, Duration.ofMillis(6500), seed), warning -> {}, reject -> {});
  }

  private static double spread(double[] x) {
    double mean = Arrays.stream(x).average().orElseThrow();
    return Math.sqrt(Arrays.stream(x).map(v -> (v - mean) * (v - mean)).average().orElseThrow());
  }

  @Test
  void isFixedByItsSeedAndItsNames() throws IOException {
    assertThat(survey("1", 1).recording().content())
        .isEqualTo(survey("1", 1).recording().content())
        .isNotIn(survey("2", 1).recording().content(), survey("1", 2).recording().content());
  }

  @Test
  void gesturesAreStrongerThanRestAndGravityIsOneG() throws IOException {
    Survey survey = survey("1", 1);
    List<Frame> frames = new ArrayList<>();
    survey.send(frames::add);
    assertThat(survey.streams())
        .extracting(facts -> facts.stream().name(), Survey.StreamFacts::samples)
        .containsExactly(tuple("emg", 6500L), tuple("accel", 325L), tuple("gyro", 325L));
    assertThat(survey.streams().get(0).labels()).containsExactly("rest", "fist", "open");
    assertThat(spread(frames.get(0).blocks().get(0).values()[0]))
        .as("rest, mV")
        .isBetween(0.005, 0.06);
    assertThat(spread(frames.get(2).blocks().get(0).values()[0]))
        .as("fist, mV")
        .isBetween(0.1, 1.0);
    double[][] accel = frames.get(1).blocks().get(1).values();
    assertThat(Math.hypot(accel[0][0], accel[2][0])).isCloseTo(1, within(0.05));
  }
}
