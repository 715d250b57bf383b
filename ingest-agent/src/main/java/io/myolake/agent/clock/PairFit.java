package io.myolake.agent.clock;

import org.jspecify.annotations.Nullable;

/**
 * The line between two clocks that are read at the same instants. A pair that is off the line is a
 * bad stamp, unless the next ones are too: then a clock has been set, and the line starts anew.
 */
public final class PairFit {
  /** The slope is measured over one to two such spans. */
  private static final double BASELINE = 60;

  private static final double SHORTEST_BASELINE = 5;
  private static final double JITTER = 0.002;
  private static final int STRIKES = 3;

  /** The share of a pair's error by which the line follows it. */
  private static final double GAIN = 0.3;

  private record Pair(double x, double y) {}

  private @Nullable Pair anchor;
  private Pair older = new Pair(0, 0);
  private Pair old = older;
  private double slope = 1;
  private boolean measured;
  private int strikes;

  /** Takes a pair of times, and says whether it is believed. */
  public boolean add(double x, double y) {
    Pair pair = new Pair(x, y);
    if (anchor != null) {
      double error = y - at(x);
      if (x > anchor.x && Math.abs(error) <= JITTER + (x - anchor.x) * (measured ? 0.001 : 0.05)) {
        anchor =
            new Pair(x, measured && x - anchor.x < SHORTEST_BASELINE ? y - (1 - GAIN) * error : y);
        strikes = 0;
        if (x - old.x >= BASELINE) {
          older = old;
          old = pair;
        }
        measured = x - older.x >= SHORTEST_BASELINE;
        slope = measured ? (y - older.y) / (x - older.x) : slope;
        return true;
      }
      if (++strikes < STRIKES) {
        return false;
      }
    }
    anchor = pair;
    older = pair;
    old = pair;
    measured = false;
    strikes = 0;
    return true;
  }

  /** The second clock at a time of the first; NaN before any pair. */
  public double at(double x) {
    return anchor == null ? Double.NaN : anchor.y + (x - anchor.x) * slope;
  }

  /** The second clock's seconds for each of the first's. */
  double slope() {
    return slope;
  }
}
