package io.myolake.signal.feature;

import io.myolake.signal.Simd;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Lanes as those of the processor's vector registers. Arrays hold all lanes' first value, then all
 * lanes' second, and so on.
 *
 * <p>Each loop has a small method of its own, and no vector crosses a call: one that did would be
 * an object on the heap.
 */
final class VectorLanes implements ChannelLanes {
  /** Wider ones would be half empty with the usual few channels. */
  static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.length() >= 4
          ? DoubleVector.SPECIES_256
          : DoubleVector.SPECIES_128;

  static final int COUNT = SPECIES.length();

  private final double[] x = new double[COUNT * Simd.MOST_SAMPLES];
  private final double[] sums = new double[COUNT * Sum.values().length];
  private final VectorSpectrum spectrum = new VectorSpectrum();
  private int size;
  private boolean summed;
  private boolean transformed;

  @Override
  public int count() {
    return COUNT;
  }

  @Override
  public void load(double[][] samples, int firstChannel) {
    size = samples[0].length;
    summed = false;
    transformed = false;
    Simd.interleave(samples, firstChannel, COUNT, x);
  }

  @Override
  @SuppressWarnings("EnumOrdinal") // The array never leaves this class.
  public double sum(Sum sum, int lane) {
    if (!summed) {
      sumUp(x, size, sums);
      summed = true;
    }
    return sums[COUNT * sum.ordinal() + lane];
  }

  private static void sumUp(double[] x, int size, double[] sums) {
    DoubleVector zero = DoubleVector.zero(SPECIES);
    DoubleVector one = DoubleVector.broadcast(SPECIES, 1);
    DoubleVector before = DoubleVector.fromArray(SPECIES, x, 0);
    DoubleVector absolutes = before.abs();
    DoubleVector squares = before.mul(before);
    DoubleVector stepBefore = zero;
    DoubleVector steps = zero;
    DoubleVector squaredSteps = zero;
    DoubleVector crossings = zero;
    DoubleVector slopes = zero;
    for (int i = COUNT; i < COUNT * size; i += COUNT) {
      DoubleVector value = DoubleVector.fromArray(SPECIES, x, i);
      DoubleVector step = value.sub(before);
      absolutes = absolutes.add(value.abs());
      squares = squares.add(value.mul(value));
      steps = steps.add(step.abs());
      squaredSteps = squaredSteps.add(step.mul(step));
      crossings = crossings.add(zero.blend(one, value.mul(before).lt(zero)));
      slopes = slopes.add(zero.blend(one, zero.lt(step.mul(stepBefore))));
      before = value;
      stepBefore = step;
    }
    absolutes.intoArray(sums, 0);
    squares.intoArray(sums, COUNT);
    steps.intoArray(sums, 2 * COUNT);
    squaredSteps.intoArray(sums, 3 * COUNT);
    crossings.intoArray(sums, 4 * COUNT);
    slopes.intoArray(sums, 5 * COUNT);
  }

  @Override
  public Spectrum.Summary spectrum(int lane) {
    return transformed().summary(lane);
  }

  @Override
  public void power(int lane, double[] bins) {
    transformed().power(lane, bins);
  }

  private VectorSpectrum transformed() {
    if (!transformed) {
      spectrum.load(x, size);
      transformed = true;
    }
    return spectrum;
  }
}
