package io.myolake.signal.tracking;

import io.myolake.settings.Geometry;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The phases of one instant, less each antenna's offset, and how they fit a point. A missing one is
 * NaN.
 */
final class AntennaPhases {
  private static final int STEPS = 1024;

  /** A table is fast, and gives the same on every machine. */
  private static final double[] SINES =
      IntStream.range(0, STEPS)
          .mapToDouble(step -> StrictMath.sin(2 * Math.PI * step / STEPS))
          .toArray();

  final Geometry geometry;
  final double[] radians;

  /** Radians a metre. */
  final double wavenumber;

  /** The antennas of each array that have a phase; none where that is fewer than three. */
  final int[][] working;

  AntennaPhases(Geometry geometry, IntToDoubleFunction measured) {
    this.geometry = geometry;
    wavenumber = 2 * Math.PI / geometry.wavelength();
    radians = new double[geometry.antennas()];
    Arrays.setAll(radians, antenna -> measured.applyAsDouble(antenna) - geometry.offset(antenna));
    working = new int[geometry.arrays()][];
    for (int array = 0; array < working.length; array++) {
      working[array] =
          IntStream.range(geometry.first(array), geometry.first(array + 1))
              .filter(antenna -> Math.abs(radians[antenna]) < 1e6)
              .toArray();
      if (working[array].length < 3) {
        working[array] = new int[0];
        Arrays.fill(radians, geometry.first(array), geometry.first(array + 1), Double.NaN);
      }
    }
  }

  boolean has(int antenna) {
    return Math.abs(radians[antenna]) < 1e6;
  }

  int arrays() {
    return (int) Arrays.stream(working).filter(own -> own.length > 0).count();
  }

  int antennas() {
    return Arrays.stream(working).mapToInt(own -> own.length).sum();
  }

  /**
   * 1 if an array's phases are just those of a beacon at the point, and about 0.3 for any twelve.
   */
  double coherence(int array, double[] point) {
    double re = 0;
    double im = 0;
    for (int antenna : working[array]) {
      // A longer way delays the wave, and so lowers its phase.
      long step =
          Math.round(
              (radians[antenna] + wavenumber * geometry.distance(antenna, point))
                  * (STEPS / (2 * Math.PI)));
      re += SINES[(int) ((step + STEPS / 4) & (STEPS - 1))];
      im += SINES[(int) (step & (STEPS - 1))];
    }
    return Math.sqrt(re * re + im * im) / Math.max(1, working[array].length);
  }

  /** The mean over the arrays that work. */
  double coherence(double[] point) {
    return IntStream.range(0, working.length).mapToDouble(array -> coherence(array, point)).sum()
        / Math.max(1, arrays());
  }
}
