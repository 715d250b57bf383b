package io.myolake.agent.internal;

import java.time.Duration;

/** How often an agent forces its spool to the disk, and so how often it sends. */
public final class GatewayTick {
  private static final int PER_FRAME = 4;

  private GatewayTick() {}

  /** The least time between two writes. One band has no other's frames to wait for. */
  public static Duration of(int bands, Duration frame) {
    return bands == 1 ? Duration.ZERO : frame.dividedBy(PER_FRAME);
  }
}
