package io.myolake.agent.clock;

/** Unwraps a clock of 32 bits. The host's time says how often it has gone round, even unseen. */
final class TickUnwrapper {
  /** In seconds, so that it wraps after 11.93 h. */
  static final double TICK = 1e-5;

  private static final double CYCLE = TICK * (1L << 32);

  /** The clock's time less the host's. */
  private double lead = Double.NaN;

  double seconds(long ticks, double arrival) {
    double time = (double) ticks * TICK;
    time += Double.isNaN(lead) ? 0 : CYCLE * Math.rint((arrival + lead - time) / CYCLE);
    // A bad stamp must not move it far.
    lead = Double.isNaN(lead) || Math.abs(time - arrival - lead) < 60 ? time - arrival : lead;
    return time;
  }
}
