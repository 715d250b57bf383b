package io.myolake.agent.simulator;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;

/**
 * What a simulated walker does, every 90 s: they stand, walk for 24 s, stand, climb 4 m of stairs
 * in 16 s, stand, and take a lift down again. Their left foot swings for longer than their right.
 */
final class WalkScript {
  static final List<String> FEET = List.of("left", "right");

  private static final double ROUND = 90;
  private static final double HEIGHT = 4;

  private WalkScript() {}

  static List<Event> events(Random random, double seconds, Set<Effect> effects) {
    List<Event> events = new ArrayList<>();
    for (double round = 0; round < seconds; round += ROUND) {
      walk(round + 4, Math.min(seconds - 1, round + 28), random, effects, events);
      walk(round + 42, Math.min(seconds - 1, round + 58), random, effects, events);
      for (Event climb :
          List.of(
              new Event(Event.Kind.STAIRS, round + 42, round + 58, "up", 0),
              new Event(Event.Kind.LIFT, round + 72, round + 77, "down", 0))) {
        if (climb.offset() < seconds) {
          events.add(climb);
        }
      }
    }
    return events;
  }

  private static void walk(
      double from, double to, Random random, Set<Effect> effects, List<Event> events) {
    boolean shuffles = effects.contains(Effect.SHUFFLING);
    double usual = shuffles ? 1.9 : 1.1;
    double strike = from + usual / 2;
    double end = from;
    for (int step = 0; strike < to; step++) {
      double swing =
          usual
              * (shuffles ? 0.17 : 0.38)
              * (step % 2 == 0 ? 1.04 : 0.96)
              * (1 + 0.02 * random.nextGaussian());
      events.add(
          new Event(
              Event.Kind.SWING,
              Math.rint(1000 * (strike - swing)) / 1000,
              Math.rint(1000 * strike) / 1000,
              FEET.get(step % 2),
              0));
      end = strike;
      strike += usual / 2 * (1 + (shuffles ? 0.3 : 0.05) * (2 * random.nextDouble() - 1));
    }
    if (end > from) {
      events.add(new Event(Event.Kind.WALK, from, end, "walking", 0));
    }
  }

  /** In metres above the start. */
  static double height(Scene scene, double time) {
    Event stairs = scene.latest(Event.Kind.STAIRS, time);
    Event lift = scene.latest(Event.Kind.LIFT, time);
    return stairs == null
        ? 0
        : lift != null && lift.onset() > stairs.onset()
            ? HEIGHT * (1 - done(lift, time))
            : HEIGHT * done(stairs, time);
  }

  private static double done(Event event, double time) {
    return Math.min(1, (time - event.onset()) / (event.offset() - event.onset()));
  }
}
