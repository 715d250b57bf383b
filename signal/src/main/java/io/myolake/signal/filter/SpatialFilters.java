package io.myolake.signal.filter;

import io.myolake.settings.Arguments;
import io.myolake.signal.Doubles;
import java.util.Arrays;

/** Filters across the channels of each instant. They have no state. */
final class SpatialFilters {
  /** On a smaller ring, the two patterns of a rigid motion would take too much of the muscles'. */
  private static final int LEAST_FOR_MOTION = 8;

  private SpatialFilters() {}

  static Filter commonAverage(Arguments arguments, FilterContext site) {
    needsNeighbours(FilterKind.COMMON_AVERAGE, site);
    return (values, firstSample) -> {
      double[] sums = new double[values[0].length];
      int[] counts = new int[sums.length];
      for (double[] x : values) {
        for (int i = 0; i < x.length; i++) {
          sums[i] += Double.isNaN(x[i]) ? 0 : x[i];
          counts[i] += Double.isNaN(x[i]) ? 0 : 1;
        }
      }
      for (double[] x : values) {
        for (int i = 0; i < x.length; i++) {
          x[i] -= counts[i] > 1 ? sums[i] / counts[i] : Double.NaN;
        }
      }
    };
  }

  static Filter neighbourDifference(Arguments arguments, FilterContext site) {
    needsNeighbours(FilterKind.NEIGHBOUR_DIFFERENCE, site);
    int depth = site.channels() / site.signal().modules();
    int row = depth > 1 ? depth : site.channels();
    boolean closed = depth == 1 && site.signal().ring();
    return (values, firstSample) -> {
      double[][] before = Doubles.copy(values);
      for (int channel = 0; channel < values.length; channel++) {
        double[] other = before[(channel + 1) % row != 0 ? channel + 1 : closed ? 0 : channel - 1];
        for (int i = 0; i < other.length; i++) {
          values[channel][i] -= other[i];
        }
      }
    };
  }

  private static void needsNeighbours(FilterKind kind, FilterContext site) {
    if (site.channels() < 2) {
      throw new IllegalArgumentException(
          "Invalid filter " + kind + ": it compares channels, and the stream has one");
    }
  }

  /**
   * An acceleration of the whole ring reaches each radial sensor as a cosine of its angle. That
   * cosine is fitted to the sensors that have a value, by least squares.
   */
  static Filter rigidMotion(Arguments arguments, FilterContext site) {
    int channels = site.channels();
    if (!site.signal().ring()
        || channels < LEAST_FOR_MOTION
        || site.signal().modules() != channels) {
      return Filter.NONE;
    }
    double[] cos = new double[channels];
    double[] sin = new double[channels];
    Arrays.setAll(cos, channel -> StrictMath.cos(2 * Math.PI * channel / channels));
    Arrays.setAll(sin, channel -> StrictMath.sin(2 * Math.PI * channel / channels));
    return (values, firstSample) -> {
      for (int i = 0; i < values[0].length; i++) {
        subtractFit(values, i, cos, sin);
      }
    };
  }

  private static void subtractFit(double[][] values, int i, double[] cos, double[] sin) {
    double cc = 0;
    double cs = 0;
    double ss = 0;
    double xc = 0;
    double xs = 0;
    for (int channel = 0; channel < values.length; channel++) {
      double x = values[channel][i];
      if (!Double.isNaN(x)) {
        cc += cos[channel] * cos[channel];
        cs += cos[channel] * sin[channel];
        ss += sin[channel] * sin[channel];
        xc += x * cos[channel];
        xs += x * sin[channel];
      }
    }
    // With most sensors gone, the fit would take the few that are left for motion.
    if (2 * (cc + ss) > values.length + 0.5) {
      double determinant = cc * ss - cs * cs;
      double a = (xc * ss - xs * cs) / determinant;
      double b = (xs * cc - xc * cs) / determinant;
      for (int channel = 0; channel < values.length; channel++) {
        values[channel][i] -= a * cos[channel] + b * sin[channel];
      }
    }
  }
}
