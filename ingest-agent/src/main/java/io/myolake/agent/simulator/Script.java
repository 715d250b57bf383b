package io.myolake.agent.simulator;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a simulated wearer does. In each round they make five gestures for 2 s each, with 1 s of
 * rest before each. The arm moves to a round's posture in its first rest.
 *
 * @param rounds the posture of each
 * @param labelledRounds how many of the first ones have labels in the recording
 */
public record Script(List<Posture> rounds, int labelledRounds) {
  public static final String REST = "rest";
  public static final Duration ROUND = Duration.ofSeconds(15);

  static final List<String> GESTURES = List.of("fist", "open", "flex", "extend", "pinch");
  static final int TRIAL_MILLIS = 3000;

  private static final int REST_MILLIS = 1000;
  private static final double MOVE_MILLIS = 800;

  public Script {
    rounds = List.copyOf(rounds);
  }

  /** Goes through some postures a number of times, with no labels. */
  public static Script of(int times, Posture... postures) {
    return new Script(
        Collections.nCopies(times, List.of(postures)).stream().flatMap(List::stream).toList(), 0);
  }

  /** The same, with labels on the first rounds. */
  public Script labelled(int count) {
    return new Script(rounds, count);
  }

  /** The truth at a time since the start, whether or not the recording has it as a label. */
  public String gestureAt(long millis) {
    return millis % TRIAL_MILLIS < REST_MILLIS
        ? REST
        : GESTURES.get((int) (millis / TRIAL_MILLIS % GESTURES.size()));
  }

  /** The posture of the round that is under way. */
  public Posture roundAt(long millis) {
    return rounds.get((int) (millis / ROUND.toMillis()));
  }

  long millis() {
    return rounds.size() * ROUND.toMillis();
  }

  @Nullable String labelAt(long millis) {
    return millis < labelledRounds * ROUND.toMillis() ? gestureAt(millis) : null;
  }

  /** Where the arm is, with its moves and its sway. */
  Posture postureAt(long millis) {
    return roundAt(Math.max(0, millis - ROUND.toMillis()))
        .easedToward(roundAt(millis), (double) (millis % ROUND.toMillis()) / MOVE_MILLIS)
        .swayed((double) millis / 1000);
  }
}
