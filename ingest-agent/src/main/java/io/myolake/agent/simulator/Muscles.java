package io.myolake.agent.simulator;

import java.util.Arrays;
import java.util.Random;

/** The EMG of one wearer's forearm, in mV, at electrodes evenly spaced round it. */
final class Muscles {
  static final int REST = -1;

  private static final double RESTING = 0.006;
  private static final double PEAK_HERTZ = 90;
  private static final double BANDWIDTH_HERTZ = 110;
  private static final double RISE_SECONDS = 0.06;

  /** The RMS of each electrode, by gesture. */
  private final double[][] patterns;

  private final double[] level;
  private final double[][] delays;
  private final double a1;
  private final double a2;
  private final double drive;
  private final double rise;
  private int current = REST;
  private double effort = 1;

  Muscles(int gestures, int channels, double rate, Random anatomy) {
    patterns = new double[gestures][channels];
    for (int gesture = 0; gesture < gestures; gesture++) {
      // Each gesture has a main muscle of its own, and a weaker one anywhere.
      double main = 2 * Math.PI * (gesture + 0.5 * anatomy.nextDouble()) / gestures;
      double second = 2 * Math.PI * anatomy.nextDouble();
      double strength = 0.2 + 0.3 * anatomy.nextDouble();
      for (int channel = 0; channel < channels; channel++) {
        double angle = 2 * Math.PI * channel / channels;
        patterns[gesture][channel] =
            RESTING + strength * (reach(angle - main) + 0.4 * reach(angle - second));
      }
    }
    level = new double[channels];
    Arrays.fill(level, RESTING);
    delays = new double[channels][2];
    double radius = StrictMath.exp(-Math.PI * BANDWIDTH_HERTZ / rate);
    a1 = 2 * radius * StrictMath.cos(2 * Math.PI * PEAK_HERTZ / rate);
    a2 = -radius * radius;
    // The drive under which this resonator's output has a variance of 1.
    drive = Math.sqrt((1 + a2) * ((1 - a2) * (1 - a2) - a1 * a1) / (1 - a2));
    rise = 1 / (RISE_SECONDS * rate);
  }

  /** How much of a muscle's signal reaches an electrode that is an angle away. */
  private static double reach(double angle) {
    return StrictMath.exp(1.5 * (StrictMath.cos(angle) - 1));
  }

  /** Writes the next sample of each electrode. */
  void next(int gesture, Random noise, double[] out) {
    if (gesture != current) {
      current = gesture;
      effort = 0.8 + 0.4 * noise.nextDouble();
    }
    for (int channel = 0; channel < level.length; channel++) {
      double target = gesture == REST ? RESTING : effort * patterns[gesture][channel];
      level[channel] += rise * (target - level[channel]);
      double[] z = delays[channel];
      double value = drive * noise.nextGaussian() + a1 * z[0] + a2 * z[1];
      z[1] = z[0];
      z[0] = value;
      out[channel] = level[channel] * value;
    }
  }
}
