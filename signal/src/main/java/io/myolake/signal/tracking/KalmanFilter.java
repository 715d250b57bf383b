package io.myolake.signal.tracking;

import io.myolake.settings.Geometry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * An extended Kalman filter of constant velocity that takes the phase differences of pairs of
 * antennas directly, without a far-field assumption, from the closest pair to the most distant
 * (Brückner 2023).
 */
final class KalmanFilter {
  /** Position, then velocity. */
  final double[] state = new double[6];

  final double[][] covariance = new double[6][6];

  /** Two antennas and their array. */
  private final int[][] pairs;

  KalmanFilter(Geometry geometry) {
    List<int[]> all = new ArrayList<>();
    for (int array = 0; array < geometry.arrays(); array++) {
      for (int one = geometry.first(array); one < geometry.first(array + 1); one++) {
        for (int other = geometry.first(array); other < one; other++) {
          all.add(new int[] {one, other, array});
        }
      }
    }
    all.sort(
        Comparator.comparingDouble(
            pair ->
                geometry.distance(
                    pair[0],
                    IntStream.range(0, 3)
                        .mapToDouble(axis -> geometry.place(pair[1], axis))
                        .toArray())));
    pairs = all.toArray(int[][]::new);
  }

  /** Begins at rest, with standard deviations in metres and metres a second. */
  void start(double[] position, double spread, double speed) {
    for (int i = 0; i < 6; i++) {
      state[i] = i < 3 ? position[i] : 0;
      Arrays.fill(covariance[i], 0);
      covariance[i][i] = i < 3 ? spread * spread : speed * speed;
    }
  }

  /** Moves on, with an acceleration that is white noise of a density in m²/s³. */
  void predict(double seconds, double density) {
    for (int axis = 0; axis < 3; axis++) {
      state[axis] += seconds * state[axis + 3];
      for (int column = 0; column < 6; column++) {
        covariance[axis][column] += seconds * covariance[axis + 3][column];
      }
    }
    for (int axis = 0; axis < 3; axis++) {
      for (double[] row : covariance) {
        row[axis] += seconds * row[axis + 3];
      }
      covariance[axis][axis] += density * seconds * seconds * seconds / 3;
      covariance[axis][axis + 3] += density * seconds * seconds / 2;
      covariance[axis + 3][axis] += density * seconds * seconds / 2;
      covariance[axis + 3][axis + 3] += density * seconds;
    }
  }

  /** Takes the phases of an instant, each with a noise in radians. */
  void update(AntennaPhases phases, double noise) {
    Geometry geometry = phases.geometry;
    double[] slope = new double[3];
    double[] gain = new double[6];
    for (int[] pair : pairs) {
      if (!phases.has(pair[0]) || !phases.has(pair[1])) {
        continue;
      }
      double one = geometry.distance(pair[0], state);
      double other = geometry.distance(pair[1], state);
      for (int axis = 0; axis < 3; axis++) {
        slope[axis] =
            phases.wavenumber
                * ((state[axis] - geometry.place(pair[1], axis)) / other
                    - (state[axis] - geometry.place(pair[0], axis)) / one);
      }
      // Each antenna is in many pairs. With this variance, all of them weigh as much as the phases
      // themselves.
      double variance = phases.working[pair[2]].length * noise * noise;
      for (int i = 0; i < 6; i++) {
        gain[i] =
            covariance[i][0] * slope[0] + covariance[i][1] * slope[1] + covariance[i][2] * slope[2];
      }
      variance += gain[0] * slope[0] + gain[1] * slope[1] + gain[2] * slope[2];
      double innovation =
          phases.radians[pair[0]] - phases.radians[pair[1]] - phases.wavenumber * (other - one);
      innovation -= 2 * Math.PI * Math.rint(innovation / (2 * Math.PI));
      for (int i = 0; i < 6; i++) {
        state[i] += gain[i] * innovation / variance;
        for (int j = 0; j < 6; j++) {
          covariance[i][j] -= gain[i] * gain[j] / variance;
        }
      }
    }
  }
}
