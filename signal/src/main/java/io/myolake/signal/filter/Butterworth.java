package io.myolake.signal.filter;

import java.util.ArrayList;
import java.util.List;

/** Butterworth designs as second-order sections, by the bilinear transform with prewarping. */
final class Butterworth {
  private Butterworth() {}

  static List<Biquad> lowPass(int order, double cutoff, double rate) {
    return oneSided(order, warp(cutoff, rate), 1, 0);
  }

  static List<Biquad> highPass(int order, double cutoff, double rate) {
    return oneSided(order, warp(cutoff, rate), -1, Math.PI);
  }

  /** Has {@code order} sections, since each pole of the prototype becomes two. */
  static List<Biquad> bandPass(int order, double low, double high, double rate) {
    double width = warp(high, rate) - warp(low, rate);
    double centreSquared = warp(high, rate) * warp(low, rate);
    double centre = 2 * StrictMath.atan(Math.sqrt(centreSquared));
    List<Biquad> sections = new ArrayList<>();
    for (int k = 0; 2 * k < order; k++) {
      Complex half = prototypePole(k, order).times(width / 2);
      Complex spread = half.times(half).plus(-centreSquared).sqrt();
      Complex upper = bilinear(half.plus(spread));
      Complex lower = bilinear(half.plus(spread.times(-1)));
      if (2 * k + 1 == order) {
        sections.add(section(0, -1, upper, lower, centre));
      } else {
        sections.add(section(0, -1, upper, upper.conjugate(), centre));
        sections.add(section(0, -1, lower, lower.conjugate(), centre));
      }
    }
    return sections;
  }

  /** Low-pass and high-pass share their poles; their zeros lie at {@code z = -sign}. */
  private static List<Biquad> oneSided(int order, double cutoff, int sign, double passAngle) {
    List<Biquad> sections = new ArrayList<>();
    for (int k = 0; 2 * k < order; k++) {
      Complex pole = bilinear(prototypePole(k, order).times(cutoff));
      sections.add(
          2 * k + 1 == order
              ? section(sign, 0, pole, new Complex(0, 0), passAngle)
              : section(2 * sign, 1, pole, pole.conjugate(), passAngle));
    }
    return sections;
  }

  /** A section with the two poles and a gain of 1 at the angle. */
  private static Biquad section(double b1, double b2, Complex first, Complex second, double angle) {
    Biquad section = new Biquad(1, b1, b2, -first.plus(second).re(), first.times(second).re());
    return section.times(1 / section.gain(angle));
  }

  private static Complex prototypePole(int k, int order) {
    return Complex.polar(Math.PI * (2 * k + order + 1) / (2 * order));
  }

  private static Complex bilinear(Complex s) {
    return s.plus(1).over(s.times(-1).plus(1));
  }

  private static double warp(double hertz, double rate) {
    return StrictMath.tan(Math.PI * hertz / rate);
  }
}
