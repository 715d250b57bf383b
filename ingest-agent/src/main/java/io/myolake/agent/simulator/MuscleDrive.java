package io.myolake.agent.simulator;

import java.util.Objects;
import java.util.Random;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Makes one stream's muscles follow a scene. All streams of a recording have the same muscles. */
final class MuscleDrive {
  /** How often the arm's posture is taken up, in seconds. */
  private static final double TICK = 0.02;

  final Muscles muscles;
  private final Simulation simulation;
  private final double delay;
  private @Nullable Event contraction;
  private double nextTick;

  /** For some places round the arm, whose signal comes {@code delay} seconds after the nerve's. */
  MuscleDrive(Simulation simulation, int places, double rate, double delay) {
    this.simulation = simulation;
    this.delay = delay;
    muscles =
        new Muscles(places, rate, new Random(new SplittableRandom(simulation.wearer()).nextLong()));
  }

  /** Comes before each sample, and gives the contraction that is under way. */
  @Nullable Event advance(double time) {
    Event now = simulation.scene().at(Event.Kind.CONTRACTION, time - delay);
    boolean changes = !Objects.equals(now, contraction);
    if (changes) {
      contraction = now;
      muscles.begin(
          now == null ? Script.REST : now.detail(),
          new Random(now == null ? 0 : (long) (Long.MAX_VALUE * Scene.chance(now))));
    }
    if (changes || time >= nextTick) {
      nextTick = time + TICK;
      muscles.place(simulation.scene().postureAt(time), simulation.rotation());
    }
    return now;
  }
}
