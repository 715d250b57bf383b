package io.myolake.signal.feature;

import java.util.Arrays;
import org.jtransforms.fft.DoubleFFT_1D;

/** The power spectrum of a window of at least two samples, padded with zeros to a power of two. */
final class Spectrum {
  private final double[] power;
  private final DoubleFFT_1D transform;
  private final double[] work;

  /**
   * What the common features need of it.
   *
   * @param moment the sum of each bin's number times its power
   * @param median the first bin at which the running sum passes half the total, or NaN
   */
  record Summary(double total, double moment, double median) {
    static Summary of(double[] power) {
      double total = 0;
      double moment = 0;
      for (int bin = 0; bin < power.length; bin++) {
        total += power[bin];
        moment += bin * power[bin];
      }
      double sum = 0;
      for (int bin = 0; bin < power.length; bin++) {
        sum += power[bin];
        if (sum > total / 2) {
          return new Summary(total, moment, bin);
        }
      }
      return new Summary(total, moment, Double.NaN);
    }
  }

  Spectrum(int size) {
    work = new double[padded(size)];
    power = new double[work.length / 2];
    transform = new DoubleFFT_1D(work.length);
  }

  static int padded(int size) {
    return Integer.highestOneBit(Math.max(1, size - 1)) << 1;
  }

  /** |X/N|² from 0 Hz up to, not including, half the rate. The array is reused. */
  double[] of(double[] x) {
    System.arraycopy(x, 0, work, 0, x.length);
    Arrays.fill(work, x.length, work.length, 0);
    transform.realForward(work);
    // JTransforms keeps the Nyquist bin in the place of bin 0's imaginary part.
    work[1] = 0;
    double scale = 1 / ((double) x.length * x.length);
    for (int bin = 0; bin < power.length; bin++) {
      double re = work[2 * bin];
      double im = work[2 * bin + 1];
      power[bin] = (re * re + im * im) * scale;
    }
    return power;
  }
}
