package io.myolake.signal.tracking;

import io.myolake.settings.Geometry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Finds a beacon anywhere in the region. Each array's best directions are found on a grid, and
 * where those of two arrays pass nearest each other, the filter tries whether all phases fit.
 */
final class BeaconSearch {
  private static final int DIRECTIONS = 4;

  /**
   * In metres: how far outside the region a beacon is still believed, and how far off a first guess
   * may be.
   */
  static final double MARGIN = 0.3;

  private static final double GUESS = 0.05;

  private BeaconSearch() {}

  /** The point that fits best, if any lies in the region. The filter's state is lost. */
  static Optional<double[]> find(AntennaPhases phases, KalmanFilter filter, double noise) {
    List<double[][]> rays = new ArrayList<>();
    for (int array = 0; array < phases.working.length; array++) {
      if (phases.working[array].length > 0) {
        rays.addAll(rays(phases, array));
      }
    }
    List<double[]> found = new ArrayList<>();
    for (double[][] one : rays) {
      for (double[][] other : rays.subList(0, rays.indexOf(one))) {
        double[] point = meeting(one, other);
        for (int round = 0; round < 2 && phases.geometry.holds(point, MARGIN); round++) {
          filter.start(point, GUESS, 0);
          filter.update(phases, noise);
          point = Arrays.copyOf(filter.state, 3);
        }
        found.add(point);
      }
    }
    return found.stream()
        .filter(point -> phases.geometry.holds(point, MARGIN))
        .max(Comparator.comparingDouble(phases::coherence));
  }

  /** Each is the array's middle and a direction. */
  private static List<double[][]> rays(AntennaPhases phases, int array) {
    Geometry geometry = phases.geometry;
    int[] antennas = phases.working[array];
    double[] middle =
        IntStream.range(0, 3)
            .mapToDouble(
                axis ->
                    Arrays.stream(antennas)
                        .mapToDouble(antenna -> geometry.place(antenna, axis))
                        .average()
                        .orElseThrow())
            .toArray();
    double radius =
        Arrays.stream(antennas)
            .mapToDouble(antenna -> geometry.distance(antenna, middle))
            .max()
            .orElseThrow();
    double step = Math.min(0.05, geometry.wavelength() / (6 * radius));
    double[] low = geometry.within(0, 0, 0);
    double[] high = geometry.within(1, 1, 1);
    List<double[]> scored = new ArrayList<>();
    for (double tilt = step / 2; tilt < Math.PI; tilt += step) {
      double across = StrictMath.sin(tilt);
      double up = StrictMath.cos(tilt);
      int count = (int) Math.ceil(2 * Math.PI * across / step);
      double turnCos = StrictMath.cos(2 * Math.PI / count);
      double turnSin = StrictMath.sin(2 * Math.PI / count);
      double[] way = {across, 0, up};
      for (int i = 0; i < count; i++) {
        double reach = reach(middle, way, low, high);
        double score = Double.isNaN(reach) ? 0 : phases.coherence(array, along(middle, way, reach));
        if (score > 0.5) {
          scored.add(new double[] {way[0], way[1], way[2], score});
        }
        way =
            new double[] {
              way[0] * turnCos - way[1] * turnSin, way[0] * turnSin + way[1] * turnCos, up
            };
      }
    }
    scored.sort(Comparator.comparingDouble(way -> -way[3]));
    List<double[][]> rays = new ArrayList<>();
    for (int i = 0; i < scored.size() && rays.size() < DIRECTIONS; i++) {
      double[] way = scored.get(i);
      if (rays.stream().allMatch(ray -> 2 * (1 - dot(ray[1], way)) > 9 * step * step)) {
        rays.add(new double[][] {middle, way});
      }
    }
    return rays;
  }

  /**
   * The distance at which a ray's wave has the mean curvature of its way through a box; NaN if it
   * misses that.
   */
  private static double reach(double[] from, double[] way, double[] low, double[] high) {
    double enter = 0;
    double leave = Double.POSITIVE_INFINITY;
    for (int axis = 0; axis < 3; axis++) {
      double one = (low[axis] - from[axis]) / way[axis];
      double other = (high[axis] - from[axis]) / way[axis];
      enter = Math.max(enter, Math.min(one, other));
      leave = Math.min(leave, Math.max(one, other));
    }
    return enter < leave ? 2 * enter * leave / (enter + leave) : Double.NaN;
  }

  /** The middle of the shortest line between two rays. It is not finite if they are parallel. */
  private static double[] meeting(double[][] one, double[][] other) {
    double[] apart = along(other[0], one[0], -1);
    double cosine = dot(one[1], other[1]);
    double[] first =
        along(
            one[0],
            one[1],
            (dot(apart, one[1]) - cosine * dot(apart, other[1])) / (1 - cosine * cosine));
    double[] second =
        along(
            other[0],
            other[1],
            (cosine * dot(apart, one[1]) - dot(apart, other[1])) / (1 - cosine * cosine));
    return along(first, along(second, first, -1), 0.5);
  }

  private static double[] along(double[] from, double[] way, double length) {
    return new double[] {
      from[0] + length * way[0], from[1] + length * way[1], from[2] + length * way[2]
    };
  }

  private static double dot(double[] a, double[] b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  }
}
