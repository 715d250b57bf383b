package io.myolake.signal.feature;

import java.util.Arrays;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * One channel's samples in one window, with the results that features share. Reused, not copied.
 */
public final class Window {
  private final int size;
  private final double binWidth;
  private final DoubleFFT_1D transform;
  private final double[] spectrum;
  private final double[] power;
  private double[] samples;
  private double totalPower;
  private boolean transformed;

  /** A window of at least two samples, at a rate in Hz. */
  public Window(int size, double rate) {
    int padded = Integer.highestOneBit(size - 1) << 1;
    this.size = size;
    this.binWidth = rate / padded;
    this.transform = new DoubleFFT_1D(padded);
    this.spectrum = new double[padded];
    this.power = new double[padded / 2];
    this.samples = new double[0];
  }

  /** Moves on to other samples, exactly as many as the window's size. */
  public void load(double[] next) {
    samples = next;
    transformed = false;
  }

  double[] samples() {
    return samples;
  }

  /** The distance between bins of {@link #power}, in Hz. */
  double binWidth() {
    return binWidth;
  }

  /** |X/N|² from 0 Hz up to, not including, Nyquist; X is zero-padded to a power of two. */
  double[] power() {
    transform();
    return power;
  }

  double totalPower() {
    transform();
    return totalPower;
  }

  private void transform() {
    if (transformed) {
      return;
    }
    System.arraycopy(samples, 0, spectrum, 0, size);
    Arrays.fill(spectrum, size, spectrum.length, 0);
    transform.realForward(spectrum);
    // JTransforms keeps the Nyquist bin in the place of bin 0's imaginary part.
    spectrum[1] = 0;
    double scale = 1 / ((double) size * size);
    double total = 0;
    for (int bin = 0; bin < power.length; bin++) {
      double re = spectrum[2 * bin];
      double im = spectrum[2 * bin + 1];
      power[bin] = (re * re + im * im) * scale;
      total += power[bin];
    }
    totalPower = total;
    transformed = true;
  }
}
