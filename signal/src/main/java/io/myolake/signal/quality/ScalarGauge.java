package io.myolake.signal.quality;

import io.myolake.signal.Doubles;

/** The reference for other gauges. It spends no time on bounds. */
final class ScalarGauge implements Gauge {
  @Override
  public Reading[] read(double[][] raw, HumMeter hum, int parts) {
    Reading[] readings = new Reading[raw.length];
    double[] hums = new double[2];
    for (int channel = 0; channel < raw.length; channel++) {
      double[] x = raw[channel];
      double mean = Doubles.mean(x, 0, x.length);
      if (hum.frequencies() > 0) {
        hum.measure(x, mean, hums);
      }
      double slow = 0;
      for (int part = 0; part < parts; part++) {
        double level =
            Doubles.mean(x, part * x.length / parts, (part + 1) * x.length / parts) - mean;
        slow += level * level;
      }
      readings[channel] =
          new Reading(
              Doubles.variance(x, 0, x.length, mean),
              slow / parts,
              hums[0],
              hums[1],
              Double.NEGATIVE_INFINITY,
              Double.POSITIVE_INFINITY,
              0);
    }
    return readings;
  }
}
