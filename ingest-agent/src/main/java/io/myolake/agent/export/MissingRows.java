package io.myolake.agent.export;

import io.myolake.agent.text.Cells;
import java.util.stream.IntStream;

/**
 * How an export shows that rows are missing. A jump counts only if the row after it goes on from
 * there, so that one bad stamp makes no gap.
 *
 * @param counter the column of a running number, or -1
 * @param step by how much that number rises in each row
 * @param cycle after how many rows it repeats
 * @param time the column of times, or -1
 * @param unit of those times, in seconds
 * @param exact whether they are the times of the samples, and not of their arrival
 */
record MissingRows(int counter, int step, int cycle, int time, double unit, boolean exact) {
  static final MissingRows STEADY = new MissingRows(-1, 1, 1, -1, 1, false);

  /** Arrival times stall and then bunch up, so a shorter pause alone proves no loss. In seconds. */
  private static final double LONGEST_STALL = 2;

  /** A row's running number and time; NaN for either that it lacks. */
  record Stamp(double count, double seconds) {
    static final Stamp NONE = new Stamp(Double.NaN, Double.NaN);
  }

  /** A pace with a running number below {@code modulus}, if the first rows bear that out. */
  MissingRows counting(ExportLayout sheet, int column, int modulus) {
    double[] counts = sheet.numbers(column);
    for (int rise = 1; rise <= 2; rise++) {
      int wanted = rise;
      long even =
          IntStream.range(1, counts.length)
              .filter(i -> Math.floorMod((long) (counts[i] - counts[i - 1]), modulus) == wanted)
              .count();
      if (even > 0.6 * (counts.length - 1)) {
        return new MissingRows(column, rise, modulus / rise, time, unit, exact);
      }
    }
    return this;
  }

  static MissingRows timed(int column, double unit, boolean exact) {
    return new MissingRows(-1, 1, 1, column, unit, exact);
  }

  Stamp read(Cells cells) {
    return new Stamp(Math.floor(cells.number(counter) / step), cells.number(time) * unit);
  }

  /** Follows the rows of one pass. */
  final class Tracker {
    private final double rate;

    /** What the next row should say. */
    private double count = Double.NaN;

    private double seconds = Double.NaN;

    Tracker(double rate) {
      this.rate = rate;
    }

    /** Takes a row, and gives the number of rows missing before it. */
    long missingBefore(Stamp row, Stamp following) {
      long counted =
          Double.isNaN(row.count - count) ? 0 : Math.floorMod((long) (row.count - count), cycle);
      boolean stray =
          counted > 0
              && !Double.isNaN(following.count)
              && Math.floorMod((long) (following.count - count), cycle) == 1;
      // A row that repeats the number before is kept, and is no loss of a whole cycle.
      counted = stray || (counted == cycle - 1 && cycle > 1) ? 0 : counted;
      count = (stray || Double.isNaN(row.count) ? count : row.count) + 1;
      double late = (row.seconds - seconds) * rate;
      boolean believed =
          !Double.isNaN(row.seconds)
              && (late > 0
                  ? following.seconds >= row.seconds || late < 0.5
                  : !(following.seconds > seconds) || late > -0.5 || Double.isNaN(late));
      seconds = (believed ? row.seconds : seconds) + 1 / rate;
      if (believed && late > 0 && (exact || counted > 0 || late > LONGEST_STALL * rate)) {
        return counted
            + cycle * Math.max(0, Math.round(Math.min(1e12, late - (double) counted) / cycle));
      }
      return counted;
    }
  }
}
