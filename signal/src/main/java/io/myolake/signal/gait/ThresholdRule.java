package io.myolake.signal.gait;

import io.myolake.signal.Doubles;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The default rule. A foot is in the air from when its force falls below a low level until it stays
 * above a high one. The events are the corners of that valley, so that they do not move with the
 * load.
 */
final class ThresholdRule {

  /**
   * Shares of the range: the low level, the least rise from a valley's bottom, and the height at
   * which its walls are met.
   */
  private static final double UNLOADED = 0.3;

  private static final double RISE = 0.3;
  private static final double WALL = 0.3;

  /** In seconds. A shorter contact is a scuff. */
  private static final double SHORTEST_SWING = 0.1;

  private static final double SHORTEST_CONTACT = 0.1;

  /** How far into the valley a corner is sought, in seconds. A foot lands faster than it leaves. */
  private static final double LANDING = 0.12;

  private static final double LEAVING = 0.18;

  /**
   * A soft landing touches the ground up to so many seconds before the load, with this share of the
   * range.
   */
  private static final double TOUCHING = 0.16;

  private static final double TOUCH = 0.07;

  private static final long ON_GROUND = -1;

  /** The point at which the force fell below the low level, and the least force since. */
  private long lifted = ON_GROUND;

  private double bottom;

  void scan(ForceSegment stretch, Consumer<Swing> swings) {
    double[] force = stretch.force;
    for (int i = stretch.from; i < stretch.to; i++) {
      // The sway of standing has valleys too, which are none once a swing comes into view.
      if (lifted == ON_GROUND || bottom > stretch.low + UNLOADED * stretch.range) {
        lifted = force[i] < stretch.low + UNLOADED * stretch.range ? stretch.point(i) : ON_GROUND;
        bottom = force[i];
      } else if (stays(
          stretch,
          i,
          Math.max(
              stretch.low + (UNLOADED + 0.05) * stretch.range, bottom + RISE * stretch.range))) {
        if (stretch.isLively()) {
          valley(stretch, Math.max(0, stretch.index(lifted)), i).ifPresent(swings);
        }
        lifted = ON_GROUND;
      } else {
        bottom = Math.min(bottom, force[i]);
      }
    }
  }

  private static boolean stays(ForceSegment stretch, int from, double level) {
    int to = Math.min(stretch.force.length, from + stretch.points(SHORTEST_CONTACT) + 1);
    return stretch.force[from] > level
        && Doubles.quantile(Arrays.copyOfRange(stretch.force, from, to), 0.1) > level;
  }

  private static Optional<Swing> valley(ForceSegment stretch, int fall, int loaded) {
    double[] force = stretch.force;
    if (loaded - fall < stretch.points(SHORTEST_SWING)) {
      return Optional.empty();
    }
    double wall =
        Doubles.quantile(Arrays.copyOfRange(force, fall, loaded + 1), 0.3) + WALL * stretch.range;
    int last = loaded;
    while (last > fall && force[last - 1] >= wall) {
      last--;
    }
    int first = fall;
    while (first > 0 && first > fall - stretch.points(LEAVING) && force[first] < wall) {
      first--;
    }
    while (first < last && force[first + 1] >= wall) {
      first++;
    }
    int most = 2 * (last - first) / 3;
    if (most < 2) {
      return Optional.empty();
    }
    double loading = corner(force, last - Math.min(most, stretch.points(LANDING)), last);
    double strike = (touch(stretch, first, loading) + loading) / 2 + stretch.spread();
    double toeOff =
        fall == 0
            ? 0
            : corner(force, first, first + Math.min(most, stretch.points(LEAVING)))
                - stretch.spread();
    return toeOff < strike
        ? Optional.of(stretch.swing(Math.max(0, toeOff), Math.min(last, strike)))
        : Optional.empty();
  }

  /**
   * Where a soft landing first leaves a level floor; else the loading's own place. Neither of its
   * two corners is clearly the heel strike, and their middle is never far from either.
   */
  private static double touch(ForceSegment stretch, int valleyStart, double loading) {
    double[] force = stretch.force;
    int loads = (int) Math.round(loading);
    int from = loads - stretch.points(TOUCHING);
    if (from <= valleyStart || loads - from < 2 || stretch.hasGap(from, loads)) {
      return loading;
    }
    double touch = corner(force, from, loads);
    int touches = (int) Math.round(touch);
    double rise = force[loads] - force[touches];
    double before = Math.abs(force[touches] - force[Math.max(valleyStart, 2 * touches - loads)]);
    return rise > TOUCH * stretch.range && before < rise / 4 ? touch : loading;
  }

  /** The place, with a fraction, that lies furthest below the line between two points. */
  private static double corner(double[] force, int from, int to) {
    double slope = (force[to] - force[from]) / (to - from);
    IntToDoubleFunction depth = i -> slope * (i - from) - force[i];
    int deepest =
        IntStream.range(from + 1, to)
            .boxed()
            .max(Comparator.comparingDouble(depth::applyAsDouble))
            .orElseThrow();
    return deepest
        + Doubles.vertex(
            depth.applyAsDouble(deepest - 1),
            depth.applyAsDouble(deepest),
            depth.applyAsDouble(deepest + 1));
  }

  void restart() {
    lifted = ON_GROUND;
  }

  void write(DataOutput out) throws IOException {
    out.writeLong(lifted);
    out.writeDouble(bottom);
  }

  void read(DataInput in) throws IOException {
    lifted = in.readLong();
    bottom = in.readDouble();
  }
}
