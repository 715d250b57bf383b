package io.myolake.signal.feature;

import java.util.Arrays;
import org.jtransforms.fft.DoubleFFT_1D;

/** The power spectrum of a window of at least two samples, padded with zeros to a power of two. */
final class Spectrum {
  /** The distance between bins, in Hz. */
  final double binWidth;

  /** |X/N|² from 0 Hz up to, not including, half the rate. */
  final double[] power;

  private final DoubleFFT_1D transform;
  private final double[] work;
  private double total;

  Spectrum(int size, double rate) {
    work = new double[padded(size)];
    binWidth = rate / work.length;
    power = new double[work.length / 2];
    transform = new DoubleFFT_1D(work.length);
  }

  static int padded(int size) {
    return Integer.highestOneBit(Math.max(1, size - 1)) << 1;
  }

  void load(double[] x) {
    System.arraycopy(x, 0, work, 0, x.length);
    Arrays.fill(work, x.length, work.length, 0);
    transform.realForward(work);
    // JTransforms keeps the Nyquist bin in the place of bin 0's imaginary part.
    work[1] = 0;
    double scale = 1 / ((double) x.length * x.length);
    double sum = 0;
    for (int bin = 0; bin < power.length; bin++) {
      double re = work[2 * bin];
      double im = work[2 * bin + 1];
      power[bin] = (re * re + im * im) * scale;
      sum += power[bin];
    }
    total = sum;
  }

  double total() {
    return total;
  }
}
