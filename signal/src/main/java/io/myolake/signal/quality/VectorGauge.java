package io.myolake.signal.quality;

import io.myolake.signal.Simd;
import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** Measures as many channels at once as the processor's vector registers hold. */
final class VectorGauge implements Gauge {
  private static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.length() >= 4
          ? DoubleVector.SPECIES_256
          : DoubleVector.SPECIES_128;
  private static final int COUNT = SPECIES.length();

  private final double[] x = new double[COUNT * Simd.MOST_SAMPLES];
  private final double[] means = new double[COUNT];
  private final double[] levels = new double[COUNT];
  private final double[] slow = new double[COUNT];
  private final double[] hums = new double[2 * COUNT];
  private final double[] spread = new double[4 * COUNT];

  @Override
  public Reading[] read(double[][] raw, HumMeter hum, int parts) {
    int size = raw[0].length;
    Reading[] readings = new Reading[raw.length];
    for (int first = 0; first < raw.length; first += COUNT) {
      Simd.interleave(raw, first, COUNT, x);
      mean(x, 0, size, means);
      spread(x, size, means, spread);
      Arrays.fill(slow, 0);
      for (int part = 0; part < parts; part++) {
        mean(x, part * size / parts, (part + 1) * size / parts, levels);
        for (int lane = 0; lane < COUNT; lane++) {
          slow[lane] += (levels[lane] - means[lane]) * (levels[lane] - means[lane]);
        }
      }
      Arrays.fill(hums, 0);
      for (int part = 0; part < hum.parts && hum.frequencies() > 0; part++) {
        hum(x, part * hum.cos[0].length, means, hum, hums);
      }
      for (int lane = 0; lane < COUNT && first + lane < raw.length; lane++) {
        readings[first + lane] =
            new Reading(
                spread[lane] / size,
                slow[lane] / parts,
                hums[lane],
                hums[COUNT + lane],
                spread[COUNT + lane],
                spread[2 * COUNT + lane],
                spread[3 * COUNT + lane]);
      }
    }
    return readings;
  }

  private static void mean(double[] x, int from, int to, double[] means) {
    DoubleVector origin = DoubleVector.fromArray(SPECIES, x, COUNT * from);
    DoubleVector sum = DoubleVector.zero(SPECIES);
    for (int i = COUNT * from; i < COUNT * to; i += COUNT) {
      sum = sum.add(DoubleVector.fromArray(SPECIES, x, i).sub(origin));
    }
    origin.add(sum.div(DoubleVector.broadcast(SPECIES, (double) (to - from)))).intoArray(means, 0);
  }

  /** Blends, since min and max take several instructions for the sake of NaN. */
  private static void spread(double[] x, int size, double[] means, double[] spread) {
    DoubleVector mean = DoubleVector.fromArray(SPECIES, means, 0);
    DoubleVector zero = DoubleVector.zero(SPECIES);
    DoubleVector before = DoubleVector.fromArray(SPECIES, x, 0);
    DoubleVector squares = zero;
    DoubleVector lowest = before;
    DoubleVector highest = before;
    DoubleVector finest = DoubleVector.broadcast(SPECIES, Double.POSITIVE_INFINITY);
    for (int i = 0; i < COUNT * size; i += COUNT) {
      DoubleVector value = DoubleVector.fromArray(SPECIES, x, i);
      DoubleVector off = value.sub(mean);
      DoubleVector step = value.sub(before).abs();
      squares = squares.add(off.mul(off));
      lowest = lowest.blend(value, value.lt(lowest));
      highest = highest.blend(value, highest.lt(value));
      step = finest.blend(step, zero.lt(step));
      finest = finest.blend(step, step.lt(finest));
      before = value;
    }
    squares.intoArray(spread, 0);
    lowest.intoArray(spread, COUNT);
    highest.intoArray(spread, 2 * COUNT);
    finest.intoArray(spread, 3 * COUNT);
  }

  private static void hum(double[] x, int from, double[] means, HumMeter hum, double[] powers) {
    double[] cos0 = hum.cos[0];
    double[] sin0 = hum.sin[0];
    double[] cos1 = hum.cos[hum.frequencies() - 1];
    double[] sin1 = hum.sin[hum.frequencies() - 1];
    DoubleVector mean = DoubleVector.fromArray(SPECIES, means, 0);
    DoubleVector re0 = DoubleVector.zero(SPECIES);
    DoubleVector im0 = re0;
    DoubleVector re1 = re0;
    DoubleVector im1 = re0;
    for (int i = 0; i < cos0.length; i++) {
      DoubleVector value = DoubleVector.fromArray(SPECIES, x, COUNT * (from + i)).sub(mean);
      re0 = re0.add(value.mul(DoubleVector.broadcast(SPECIES, cos0[i])));
      im0 = im0.add(value.mul(DoubleVector.broadcast(SPECIES, sin0[i])));
      re1 = re1.add(value.mul(DoubleVector.broadcast(SPECIES, cos1[i])));
      im1 = im1.add(value.mul(DoubleVector.broadcast(SPECIES, sin1[i])));
    }
    DoubleVector scale = DoubleVector.broadcast(SPECIES, hum.scale());
    DoubleVector.fromArray(SPECIES, powers, 0)
        .add(re0.mul(re0).add(im0.mul(im0)).mul(scale))
        .intoArray(powers, 0);
    DoubleVector.fromArray(SPECIES, powers, COUNT)
        .add(re1.mul(re1).add(im1.mul(im1)).mul(scale))
        .intoArray(powers, COUNT);
  }
}
