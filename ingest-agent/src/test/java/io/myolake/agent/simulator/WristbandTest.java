package io.myolake.agent.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.myolake.agent.source.Survey;
import io.myolake.schemas.Block;
import io.myolake.schemas.Frame;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class WristbandTest {
  private static Survey survey(String session, long seed) throws IOException {
    Recording recording = Recording.of(new RecordingId("s", "p", session, "r"), Instant.EPOCH);
    return Survey.of(
        new Wristband(
            recording,
            seed,
            Script.of(1, Posture.LEVEL, Posture.RAISED).labelled(1),
            Donning.IDEAL),
        warning -> {},
        reject -> {});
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
        .containsExactly(
            tuple("emg", 30_000L),
            tuple("accel", 1500L),
            tuple("gyro", 1500L),
            tuple("pressure", 1500L));
    assertThat(survey.streams().get(0).labels())
        .containsExactly("rest", "fist", "open", "flex", "extend", "pinch");
    assertThat(spread(frames.get(0).blocks().get(0).values()[0]))
        .as("rest, mV")
        .isBetween(0.005, 0.06);
    assertThat(spread(frames.get(2).blocks().get(0).values()[0]))
        .as("fist, mV")
        .isBetween(0.07, 1.0);
    double[][] accel = frames.get(1).blocks().get(1).values();
    assertThat(Math.hypot(accel[0][0], accel[2][0])).isCloseTo(1, within(0.05));

    List<Block> raised = frames.get(16).blocks();
    assertThat(raised.get(0).marks()).isEmpty();
    assertThat(raised.get(1).values()[0][0]).isCloseTo(Math.sin(Math.toRadians(60)), within(0.05));
    double drop =
        Arrays.stream(frames.get(1).blocks().get(3).values()[0]).average().orElseThrow()
            - Arrays.stream(raised.get(3).values()[0]).average().orElseThrow();
    assertThat(drop).as("Pa for half a metre").isCloseTo(6, within(1.5));
  }
}
