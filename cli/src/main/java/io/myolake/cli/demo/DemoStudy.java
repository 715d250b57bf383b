package io.myolake.cli.demo;

import io.myolake.agent.simulator.Donning;
import io.myolake.agent.simulator.Posture;
import io.myolake.agent.simulator.Script;
import io.myolake.agent.simulator.Wristband;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * Three sessions of simulated subjects. Only the first has labels, and none names the arm's
 * position.
 */
public final class DemoStudy {
  public static final String NAME = "demo";

  private static final Instant FIRST_DAY = Instant.parse("2026-01-05T09:00:00Z");

  private DemoStudy() {}

  /** The recordings of some subjects, each one's in order. */
  public static List<Wristband> of(int subjects) {
    List<Wristband> bands = new ArrayList<>();
    for (int subject = 1; subject <= subjects; subject++) {
      bands.add(band(subject, 1, Script.of(3, Posture.LEVEL).labelled(3), Donning.IDEAL));
      bands.add(
          band(
              subject,
              2,
              Script.of(3, Posture.LEVEL, Posture.HANGING, Posture.RAISED),
              Donning.IDEAL));
      Donning turned = new Donning(Math.IEEEremainder(110.0 * subject, 360), 0, 0.25, 0.3);
      bands.add(
          band(subject, 3, Script.of(2, Posture.LEVEL, Posture.HANGING, Posture.RAISED), turned));
    }
    return bands;
  }

  private static Wristband band(int subject, int day, Script script, Donning donning) {
    RecordingId id = new RecordingId(NAME, "p" + subject, "day" + day, "gestures");
    return new Wristband(
        Recording.of(id, FIRST_DAY.plus(Duration.ofDays(day - 1))), subject, script, donning);
  }
}
