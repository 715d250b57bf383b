package io.myolake.agent.simulator;

import java.util.Locale;

/**
 * Something that truly happens in a simulated recording. Times are in seconds from its start.
 *
 * @param detail the gesture of a contraction, or the module that a fault strikes, from 1
 * @param fatigue the slope of a contraction's median frequency, in Hz a second
 */
public record Event(Kind kind, double onset, double offset, String detail, double fatigue) {
  /** What happens. */
  public enum Kind {
    CONTRACTION,
    ARTEFACT,
    PACKET_LOSS,
    DEAD_MODULE,
    LOOSE_ELECTRODE,
    WALK,
    /** Of the foot in its detail, from toe off to heel strike. */
    SWING,
    STAIRS,
    LIFT;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /** Whether it is under way. */
  boolean covers(double seconds) {
    return seconds >= onset && seconds < offset;
  }
}
