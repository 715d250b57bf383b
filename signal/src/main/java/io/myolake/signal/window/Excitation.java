package io.myolake.signal.window;

import io.myolake.signal.Signal;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * The frequency at which impedance is measured, and how long a reading takes to settle at a new
 * one.
 */
final class Excitation {
  private static final double USUAL_SETTLING = 0.5;

  private final long settling;
  private double hertz;
  private long settledAt;

  /** {@code filterSettling} is what the filters add, in samples. */
  Excitation(Signal signal, long filterSettling) {
    settling = signal.samples(signal.fact("settling").orElse(USUAL_SETTLING)) + filterSettling;
    hertz = signal.is("eim") ? signal.fact("excitation").orElse(Double.NaN) : Double.NaN;
    settledAt = Double.isNaN(hertz) ? 0 : settling;
  }

  /** NaN if it is not known. */
  double hertz() {
    return hertz;
  }

  /** The first sample that can be trusted. */
  long settledAt() {
    return settledAt;
  }

  /** Takes the frequency that is in force at a sample. */
  void set(long sample, double next) {
    if (Double.compare(next, hertz) != 0) {
      hertz = next;
      settledAt = sample + settling;
    }
  }

  void write(DataOutput out) throws IOException {
    out.writeDouble(hertz);
    out.writeLong(settledAt);
  }

  void read(DataInput in) throws IOException {
    hertz = in.readDouble();
    settledAt = in.readLong();
  }
}
