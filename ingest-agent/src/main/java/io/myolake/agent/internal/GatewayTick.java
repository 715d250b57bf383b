package io.myolake.agent.internal;

import java.time.Duration;

/** How often an agent forces its spool to the disk, and so how often it sends. */
public final class GatewayTick {
  /**
   * Frames up to this length are chosen for a quick answer. With longer ones, the broker's work
   * counts for more.
   */
  private static final Duration SHORT = Duration.ofMillis(100);

  private GatewayTick() {}

  /** The least time between two writes. One band has no other's frames to wait for. */
  public static Duration of(int bands, Duration frame) {
    return bands == 1 ? Duration.ZERO : frame.dividedBy(frame.compareTo(SHORT) <= 0 ? 4 : 1);
  }
}
