package io.myolake.jobs;

import io.myolake.agent.simulator.Donning;
import io.myolake.agent.simulator.Posture;
import io.myolake.agent.simulator.Script;
import io.myolake.agent.simulator.Wristband;
import io.myolake.agent.source.Survey;
import io.myolake.schemas.Frame;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * Short labelled sessions of one simulated wearer, with the same samples under any subject's name.
 */
final class Days {
  private Days() {}

  static List<Frame> of(String subject, int day, double rotation) throws IOException {
    Recording recording =
        Recording.of(
            new RecordingId("s", "wearer", "day" + day, "r"),
            Study.START.plus(Duration.ofDays(day)));
    List<Frame> frames = new ArrayList<>();
    Survey.of(
            new Wristband(
                recording,
                1,
                Script.of(1, Posture.LEVEL).labelled(1),
                new Donning(rotation, 0, 0, 0)),
            warning -> {},
            reject -> {})
        .named(new RecordingId("s", subject, "day" + day, "r"))
        .send(frames::add);
    return frames;
  }
}
