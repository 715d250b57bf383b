package io.myolake.agent.command;

import static org.assertj.core.api.Assertions.assertThat;

import io.myolake.agent.live.HostClock;
import io.myolake.agent.live.Situation;
import io.myolake.schemas.Mark;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CalibrationTest {
  private final List<String> said = new ArrayList<>();
  private final Situation situation =
      new Situation(
          Recording.of(new RecordingId("s", "p", "1", "r"), Instant.EPOCH), null, HostClock.SYSTEM);
  private final Calibration calibration =
      new Calibration(
          List.of("fist", "open"), List.of("up", "down"), 1, 3, 2, situation, said::add);

  /** The positions and labels that are set, one after the other. */
  private List<String> run(DoubleUnaryOperator silence) {
    List<String> states = new ArrayList<>();
    calibration.start();
    for (double now = 0; now < 60; now += 0.05) {
      calibration.tick(now, silence.applyAsDouble(now));
      String state = situation.current(Mark.POSITION) + " " + situation.current(Mark.LABEL);
      if (states.isEmpty() || !states.get(states.size() - 1).equals(state)) {
        states.add(state);
      }
    }
    return states.stream().filter(state -> !state.endsWith("null")).toList();
  }

  @Test
  void promptsAndLabelsEachGestureInEachPositionOnceSamplesCome() {
    assertThat(run(now -> now < 5 ? Double.NaN : 0))
        .containsExactly(
            "up fist",
            "up rest",
            "up open",
            "up rest",
            "down fist",
            "down rest",
            "down open",
            "down rest");
    assertThat(said)
        .startsWith("Move your arm to: up, and relax", "Now hold: fist (round 1 of 1)", "Relax")
        .endsWith("The calibration is done");
    assertThat(situation.current(Mark.POSITION)).isNull();
  }

  @Test
  void repeatsAGestureDuringWhichTheDeviceFellSilent() {
    assertThat(run(now -> now > 4 && now < 9 ? 2 : 0))
        .startsWith("up fist", "up fist", "up rest")
        .hasSize(9);
  }

  @Test
  void takesKeysAndLinesAndAnswersAWrongOne() {
    ControlCommands orders =
        new ControlCommands(
            situation, List.of("fist", "open"), null, () -> Map.of("label", "a \"b\""), () -> {});

    assertThat(
            Stream.of("2", "0", "Position  arm up", "3", "event", "calibrate", "status")
                .map(orders::obey))
        .containsExactly(
            "label open",
            "no label",
            "position arm up",
            "error: Unknown order: use " + ControlCommands.HELP,
            "error: Invalid event: must have 1 to 1024 characters",
            "error: Cannot calibrate: the agent was started without --gestures",
            "{\"label\": \"a \\u0022b\\u0022\"}");
  }
}
