package io.myolake.signal.feature;

import static io.myolake.signal.feature.VectorLanes.COUNT;
import static io.myolake.signal.feature.VectorLanes.SPECIES;

import io.myolake.signal.Simd;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import jdk.incubator.vector.DoubleVector;

/**
 * The power spectra of all lanes at once, which JTransforms cannot do. The N real samples are taken
 * as N/2 complex ones, go through a radix-2² FFT by decimation in frequency (He and Torkelson
 * 1996), and are parted again.
 */
final class VectorSpectrum {
  /** From one complex value to the next: all lanes' real parts, then their imaginary parts. */
  private static final int NEXT = 2 * COUNT;

  private final double[] z = new double[COUNT * Simd.MOST_SAMPLES];
  private final double[] power = new double[COUNT * Simd.MOST_SAMPLES / 2];
  private final double[] results = new double[3 * COUNT];
  private final Map<Integer, Plan> plans = new HashMap<>();
  private Plan plan = new Plan(2);

  /** What depends on the padded length alone. */
  private static final class Plan {
    final int length;

    /** The real and the imaginary part of exp(-2πik / length), for each k. */
    final double[] turns;

    /** Where the FFT leaves each bin. */
    final int[] places;

    Plan(int length) {
      this.length = length;
      turns = new double[2 * length];
      for (int k = 0; k < length; k++) {
        turns[2 * k] = StrictMath.cos(2 * Math.PI * k / length);
        turns[2 * k + 1] = -StrictMath.sin(2 * Math.PI * k / length);
      }
      places = new int[length / 2];
      int shift = Integer.numberOfLeadingZeros(places.length) + 1;
      Arrays.setAll(places, bin -> NEXT * (Integer.reverse(bin) >>> shift));
    }
  }

  /** Pads {@code x} in place. */
  void load(double[] x, int size) {
    int length = Spectrum.padded(size);
    if (plan.length != length) {
      plan = plans.computeIfAbsent(length, Plan::new);
    }
    Arrays.fill(x, COUNT * size, COUNT * length, 0);
    double[] from = x;
    int span = length / 2;
    for (; span >= 4; span /= 4) {
      quarter(from, z, COUNT * length, NEXT * span / 4, plan.turns, 2 * length / span);
      from = z;
    }
    if (span == 2) {
      halve(from, z, COUNT * length);
      from = z;
    }
    part(from, plan.places, plan.turns, 0.25 / ((double) size * size), power);
    summarise(power, length / 2, results);
  }

  private static void quarter(
      double[] in, double[] out, int end, int gap, double[] turns, int turning) {
    for (int offset = 0, k = 0; offset < gap; offset += NEXT, k += turning) {
      DoubleVector c1 = DoubleVector.broadcast(SPECIES, turns[k]);
      DoubleVector s1 = DoubleVector.broadcast(SPECIES, turns[k + 1]);
      DoubleVector c2 = DoubleVector.broadcast(SPECIES, turns[2 * k]);
      DoubleVector s2 = DoubleVector.broadcast(SPECIES, turns[2 * k + 1]);
      DoubleVector c3 = DoubleVector.broadcast(SPECIES, turns[3 * k]);
      DoubleVector s3 = DoubleVector.broadcast(SPECIES, turns[3 * k + 1]);
      for (int a = offset; a < end; a += 4 * gap) {
        int b = a + gap;
        int c = b + gap;
        int d = c + gap;
        DoubleVector ar = DoubleVector.fromArray(SPECIES, in, a);
        DoubleVector ai = DoubleVector.fromArray(SPECIES, in, a + COUNT);
        DoubleVector cr = DoubleVector.fromArray(SPECIES, in, c);
        DoubleVector ci = DoubleVector.fromArray(SPECIES, in, c + COUNT);
        DoubleVector evenRe = ar.add(cr);
        DoubleVector evenIm = ai.add(ci);
        DoubleVector oddRe = ar.sub(cr);
        DoubleVector oddIm = ai.sub(ci);
        DoubleVector br = DoubleVector.fromArray(SPECIES, in, b);
        DoubleVector bi = DoubleVector.fromArray(SPECIES, in, b + COUNT);
        DoubleVector dr = DoubleVector.fromArray(SPECIES, in, d);
        DoubleVector di = DoubleVector.fromArray(SPECIES, in, d + COUNT);
        DoubleVector sumRe = br.add(dr);
        DoubleVector sumIm = bi.add(di);
        DoubleVector turnedRe = bi.sub(di);
        DoubleVector turnedIm = dr.sub(br);
        evenRe.add(sumRe).intoArray(out, a);
        evenIm.add(sumIm).intoArray(out, a + COUNT);
        DoubleVector re = evenRe.sub(sumRe);
        DoubleVector im = evenIm.sub(sumIm);
        re.mul(c2).sub(im.mul(s2)).intoArray(out, b);
        re.mul(s2).add(im.mul(c2)).intoArray(out, b + COUNT);
        re = oddRe.add(turnedRe);
        im = oddIm.add(turnedIm);
        re.mul(c1).sub(im.mul(s1)).intoArray(out, c);
        re.mul(s1).add(im.mul(c1)).intoArray(out, c + COUNT);
        re = oddRe.sub(turnedRe);
        im = oddIm.sub(turnedIm);
        re.mul(c3).sub(im.mul(s3)).intoArray(out, d);
        re.mul(s3).add(im.mul(c3)).intoArray(out, d + COUNT);
      }
    }
  }

  private static void halve(double[] in, double[] out, int end) {
    for (int a = 0; a < end; a += 2 * NEXT) {
      DoubleVector ar = DoubleVector.fromArray(SPECIES, in, a);
      DoubleVector ai = DoubleVector.fromArray(SPECIES, in, a + COUNT);
      DoubleVector br = DoubleVector.fromArray(SPECIES, in, a + NEXT);
      DoubleVector bi = DoubleVector.fromArray(SPECIES, in, a + NEXT + COUNT);
      ar.add(br).intoArray(out, a);
      ai.add(bi).intoArray(out, a + COUNT);
      ar.sub(br).intoArray(out, a + NEXT);
      ai.sub(bi).intoArray(out, a + NEXT + COUNT);
    }
  }

  /** Bins k and N/2 - k of the real signal both come from those two of the complex one. */
  private static void part(double[] z, int[] places, double[] turns, double scale, double[] power) {
    DoubleVector factor = DoubleVector.broadcast(SPECIES, scale);
    for (int bin = 0; bin <= places.length / 2; bin++) {
      int mirror = (places.length - bin) & (places.length - 1);
      DoubleVector ar = DoubleVector.fromArray(SPECIES, z, places[bin]);
      DoubleVector ai = DoubleVector.fromArray(SPECIES, z, places[bin] + COUNT);
      DoubleVector br = DoubleVector.fromArray(SPECIES, z, places[mirror]);
      DoubleVector bi = DoubleVector.fromArray(SPECIES, z, places[mirror] + COUNT);
      DoubleVector cos = DoubleVector.broadcast(SPECIES, turns[2 * bin]);
      DoubleVector sin = DoubleVector.broadcast(SPECIES, turns[2 * bin + 1]);
      DoubleVector evenRe = ar.add(br);
      DoubleVector evenIm = ai.sub(bi);
      DoubleVector oddRe = ai.add(bi);
      DoubleVector oddIm = br.sub(ar);
      DoubleVector turnedRe = oddRe.mul(cos).sub(oddIm.mul(sin));
      DoubleVector turnedIm = oddRe.mul(sin).add(oddIm.mul(cos));
      DoubleVector re = evenRe.sub(turnedRe);
      DoubleVector im = evenIm.sub(turnedIm);
      // The mirror of bin 0 is the Nyquist bin, which is not wanted and is overwritten next.
      re.mul(re).add(im.mul(im)).mul(factor).intoArray(power, COUNT * mirror);
      re = evenRe.add(turnedRe);
      im = evenIm.add(turnedIm);
      re.mul(re).add(im.mul(im)).mul(factor).intoArray(power, COUNT * bin);
    }
  }

  private static void summarise(double[] power, int bins, double[] results) {
    DoubleVector zero = DoubleVector.zero(SPECIES);
    DoubleVector one = DoubleVector.broadcast(SPECIES, 1);
    DoubleVector total = zero;
    DoubleVector moment = zero;
    DoubleVector bin = zero;
    for (int i = 0; i < COUNT * bins; i += COUNT) {
      DoubleVector value = DoubleVector.fromArray(SPECIES, power, i);
      total = total.add(value);
      moment = moment.add(bin.mul(value));
      bin = bin.add(one);
    }
    total.intoArray(results, 0);
    moment.intoArray(results, COUNT);
    DoubleVector half = total.mul(0.5);
    DoubleVector running = zero;
    DoubleVector below = zero;
    for (int i = 0; i < COUNT * bins; i += COUNT) {
      running = running.add(DoubleVector.fromArray(SPECIES, power, i));
      below = below.add(one.blend(zero, half.lt(running)));
    }
    below.intoArray(results, 2 * COUNT);
  }

  Spectrum.Summary summary(int lane) {
    double median = results[2 * COUNT + lane];
    return new Spectrum.Summary(
        results[lane], results[COUNT + lane], median < plan.places.length ? median : Double.NaN);
  }

  void power(int lane, double[] bins) {
    for (int bin = 0; bin < bins.length; bin++) {
      bins[bin] = power[COUNT * bin + lane];
    }
  }
}
