package io.myolake.agent.internal;

import java.time.Duration;

/** How often an agent forces its spool to the disk, and so how often it sends. */
public final class GatewayTick {
  /**
   * Frames up to this length are chosen for a quick answer. With longer ones, the broker's work
   * counts for more.
   */
  private static final Duration SHORT = Duration.ofMillis(100);

  /** With the longest frame, a power cut must still cost less than a second. */
  private static final Duration LONGEST = Duration.ofMillis(200);

  private GatewayTick() {}

  /** The least time between two writes. One band has no other's frames to wait for. */
  public static Duration of(int bands, Duration frame) {
    if (bands == 1) {
      return Duration.ZERO;
    }
    if (frame.compareTo(SHORT) <= 0) {
      return frame.dividedBy(4);
    }
    return frame.compareTo(LONGEST) < 0 ? frame : LONGEST;
  }
}
