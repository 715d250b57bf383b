package io.myolake.signal.filter;

/** The complex arithmetic of filter design. StrictMath gives the same design on every machine. */
record Complex(double re, double im) {
  static Complex polar(double angle) {
    return new Complex(StrictMath.cos(angle), StrictMath.sin(angle));
  }

  Complex plus(double real) {
    return new Complex(re + real, im);
  }

  Complex plus(Complex other) {
    return new Complex(re + other.re, im + other.im);
  }

  Complex times(double real) {
    return new Complex(re * real, im * real);
  }

  Complex times(Complex other) {
    return new Complex(re * other.re - im * other.im, re * other.im + im * other.re);
  }

  Complex over(Complex other) {
    return times(other.conjugate()).times(1 / (other.re * other.re + other.im * other.im));
  }

  Complex conjugate() {
    return new Complex(re, -im);
  }

  Complex sqrt() {
    return polar(StrictMath.atan2(im, re) / 2).times(Math.sqrt(abs()));
  }

  double abs() {
    return StrictMath.hypot(re, im);
  }
}
