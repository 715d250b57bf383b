package io.myolake.signal.filter;

import java.util.List;

/** The frequency of the power grid. */
public enum Mains {
  /** Both frequencies are removed until the signal shows which one it is. */
  AUTO("auto", List.of(50, 60)),
  HZ_50("50", List.of(50)),
  HZ_60("60", List.of(60));

  private final String spelling;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<Integer> candidates;

  Mains(String spelling, List<Integer> candidates) {
    this.spelling = spelling;
    this.candidates = candidates;
  }

  /** The frequencies that it may be, in Hz. */
  public List<Integer> candidates() {
    return candidates;
  }

  @Override
  public String toString() {
    return spelling;
  }
}
