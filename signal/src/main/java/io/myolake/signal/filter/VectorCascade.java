package io.myolake.signal.filter;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Two vector registers' channels at once, since one alone would wait for its last result most of
 * the time.
 */
final class VectorCascade implements CascadeLanes {
  private static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.length() >= 4
          ? DoubleVector.SPECIES_256
          : DoubleVector.SPECIES_128;
  private static final int HALF = SPECIES.length();
  private static final int COUNT = 2 * HALF;

  /** All lanes' first sample, then all lanes' second, and so on. */
  private final double[] x = new double[COUNT * SAMPLES];

  private final double[] state = new double[2 * COUNT];
  private int first;
  private int last;
  private int from;
  private int size;

  @Override
  public int count() {
    return COUNT;
  }

  @Override
  public void load(double[][] values, int firstChannel, int start, int end, double[] origins) {
    first = firstChannel;
    last = Math.min(values.length, first + COUNT) - 1;
    from = start;
    size = end - start;
    // The last channel fills the lanes that are left over.
    for (int lane = 0; lane < COUNT; lane += 2) {
      int a = Math.min(last, first + lane);
      int b = Math.min(last, first + lane + 1);
      gather(values[a], origins[a], values[b], origins[b], lane);
    }
  }

  private void gather(double[] a, double zeroOfA, double[] b, double zeroOfB, int lane) {
    double[] lanes = x;
    int start = from;
    for (int i = 0, count = size; i < count; i++) {
      lanes[COUNT * i + lane] = a[start + i] - zeroOfA;
      lanes[COUNT * i + lane + 1] = b[start + i] - zeroOfB;
    }
  }

  @Override
  public void filter(Biquad section, double[][] delays, int place) {
    for (int lane = 0; lane < COUNT; lane++) {
      double[] own = delays[Math.min(last, first + lane)];
      state[lane] = own[place];
      state[COUNT + lane] = own[place + 1];
    }
    section(x, size, section, state);
    for (int lane = 0; first + lane <= last; lane++) {
      delays[first + lane][place] = state[lane];
      delays[first + lane][place + 1] = state[COUNT + lane];
    }
  }

  private static void section(double[] x, int size, Biquad section, double[] state) {
    DoubleVector b0 = DoubleVector.broadcast(SPECIES, section.b0());
    DoubleVector b1 = DoubleVector.broadcast(SPECIES, section.b1());
    DoubleVector b2 = DoubleVector.broadcast(SPECIES, section.b2());
    DoubleVector a1 = DoubleVector.broadcast(SPECIES, section.a1());
    DoubleVector a2 = DoubleVector.broadcast(SPECIES, section.a2());
    DoubleVector p1 = DoubleVector.fromArray(SPECIES, state, 0);
    DoubleVector q1 = DoubleVector.fromArray(SPECIES, state, HALF);
    DoubleVector p2 = DoubleVector.fromArray(SPECIES, state, COUNT);
    DoubleVector q2 = DoubleVector.fromArray(SPECIES, state, COUNT + HALF);
    for (int i = 0; i < COUNT * size; i += COUNT) {
      DoubleVector in = DoubleVector.fromArray(SPECIES, x, i);
      DoubleVector out = b0.mul(in).add(p1);
      p1 = b1.mul(in).add(p2).sub(a1.mul(out));
      p2 = b2.mul(in).sub(a2.mul(out));
      out.intoArray(x, i);
      in = DoubleVector.fromArray(SPECIES, x, i + HALF);
      out = b0.mul(in).add(q1);
      q1 = b1.mul(in).add(q2).sub(a1.mul(out));
      q2 = b2.mul(in).sub(a2.mul(out));
      out.intoArray(x, i + HALF);
    }
    p1.intoArray(state, 0);
    q1.intoArray(state, HALF);
    p2.intoArray(state, COUNT);
    q2.intoArray(state, COUNT + HALF);
  }

  @Override
  public void store(double[][] values, double[] origins, double gain) {
    for (int lane = 0; first + lane <= last; lane += 2) {
      int a = first + lane;
      int b = Math.min(last, a + 1);
      scatter(values[a], gain * origins[a], values[b], gain * origins[b], lane);
    }
  }

  private void scatter(double[] a, double steadyOfA, double[] b, double steadyOfB, int lane) {
    double[] lanes = x;
    int start = from;
    for (int i = 0, count = size; i < count; i++) {
      a[start + i] = lanes[COUNT * i + lane] + steadyOfA;
      b[start + i] = lanes[COUNT * i + lane + 1] + steadyOfB;
    }
  }
}
