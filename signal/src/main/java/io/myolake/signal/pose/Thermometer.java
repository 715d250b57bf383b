package io.myolake.signal.pose;

import io.myolake.signal.internal.ExtremeSamples;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** The recent temperatures of one recording, in °C. Times are in microseconds. */
public final class Thermometer {
  /** Skin and sensors change temperature slowly, so a reading holds for this long. */
  private static final long HOLDS = 60_000_000;

  private final SensorHistory readings = new SensorHistory(0, HOLDS);

  /** Takes a reading. A missing or extreme one is passed over. */
  public void add(long time, double celsius) {
    if (Double.isFinite(ExtremeSamples.asMissing(celsius))) {
      readings.add(time, new double[] {celsius});
    }
  }

  /** The latest reading up to a time; NaN if there is no recent one. */
  public double at(long time) {
    double[] reading = readings.at(time);
    return reading == null ? Double.NaN : reading[0];
  }

  /** Says that no earlier temperature will be asked for. */
  public void forgetBefore(long time) {
    readings.forgetBefore(time, HOLDS);
  }

  /** Writes the state. Whoever stores it gives it a version. */
  public void write(DataOutput out) throws IOException {
    readings.write(out);
  }

  /** Gives a new thermometer the state that another wrote. */
  public void read(DataInput in) throws IOException {
    readings.read(in);
  }
}
