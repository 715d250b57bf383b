package io.myolake.signal.filter;

/** One second-order section: (b0 + b1/z + b2/z²) / (1 + a1/z + a2/z²). */
record Biquad(double b0, double b1, double b2, double a1, double a2) {
  /** The notch that SciPy's iirnotch gives. */
  static Biquad notch(double hertz, double q, double rate) {
    double angle = 2 * Math.PI * hertz / rate;
    double gain = 1 / (1 + StrictMath.tan(angle / q / 2));
    double middle = -2 * gain * StrictMath.cos(angle);
    return new Biquad(gain, middle, gain, middle, 2 * gain - 1);
  }

  /** The size of the response at an angle in radians for each sample. */
  double gain(double angle) {
    Complex z = Complex.polar(-angle);
    Complex above = z.times(b2).plus(b1).times(z).plus(b0);
    Complex below = z.times(a2).plus(a1).times(z).plus(1);
    return above.abs() / below.abs();
  }

  Biquad times(double factor) {
    return new Biquad(b0 * factor, b1 * factor, b2 * factor, a1, a2);
  }

  /** Three time constants of the slower pole, in samples. */
  long settlingSamples() {
    double discriminant = a1 * a1 - 4 * a2;
    double radius = discriminant < 0 ? Math.sqrt(a2) : (Math.abs(a1) + Math.sqrt(discriminant)) / 2;
    return (long) Math.min(Math.ceil(3 / Math.abs(StrictMath.log(radius))), Integer.MAX_VALUE);
  }
}
