package io.myolake.agent.simulator;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/**
 * The EMG of one wearer's forearm, in mV, at electrodes evenly spaced round it.
 *
 * <p>Each gesture uses two muscles, and each repetition uses them a little differently. Posture
 * slides each muscle under the skin and changes its share of the work, and one more muscle holds
 * the hand against gravity. The sizes are such that a classifier's error grows about as Fougner
 * (2011) found.
 */
final class Muscles {
  private static final double RESTING = 0.006;
  private static final double PEAK_HERTZ = 90;
  private static final double BANDWIDTH_HERTZ = 110;

  /**
   * The median frequency that follows from those two: 75 Hz at a rate of 1 kHz, and 72 at 2 kHz.
   */
  private static final double MEDIAN_HERTZ = 74;

  private static final double RISE_SECONDS = 0.06;

  /** The standard deviations of a muscle's angle, in radians, and of its strength's logarithm. */
  private static final double REPETITION_SLIDE = 0.2;

  private static final double REPETITION_GAIN = 0.2;

  /**
   * The same for a forearm that points straight up or down: for all muscles together, and each on
   * its own.
   */
  private static final double SHARED_SLIDE = 0.55;

  private static final double POSTURE_SLIDE = 0.1;

  private static final double POSTURE_GAIN = 0.4;

  /** The share of the forearm's roll by which the muscles turn under the skin. */
  private static final double TWIST = 0.3;

  private final Map<String, List<Muscle>> gestures = new HashMap<>();
  private final Muscle postural;
  private final double[] target;
  private final double[] level;
  private final double[][] delays;
  private final double rate;
  private final double rise;
  private double a1;
  private double a2;
  private double drive;
  private List<Muscle> active = List.of();

  /**
   * Its angle is in radians and its strength in mV RMS. {@code slide} and {@code gain} are its
   * answer to elevation.
   */
  private record Muscle(double angle, double strength, double slide, double gain) {
    static Muscle of(double angle, double strength, double[] warp, Random anatomy) {
      // Neighbours move alike, so muscles bunch and spread but do not pass one another.
      double shared =
          warp[0] + (warp[1] * StrictMath.cos(angle) + warp[2] * StrictMath.sin(angle)) / 2;
      return new Muscle(
          angle,
          strength,
          shared + POSTURE_SLIDE * anatomy.nextGaussian(),
          POSTURE_GAIN * anatomy.nextGaussian());
    }

    Muscle varied(double effort, Random noise) {
      return new Muscle(
          angle + REPETITION_SLIDE * noise.nextGaussian(),
          effort * strength * StrictMath.exp(REPETITION_GAIN * noise.nextGaussian()),
          slide,
          gain);
    }

    double at(double electrode, double lift) {
      return strength
          * StrictMath.exp(
              gain * lift + 1.5 * (StrictMath.cos(electrode - angle - slide * lift) - 1));
    }
  }

  Muscles(int channels, double rate, Random anatomy) {
    double[] warp = {anatomy.nextGaussian(), anatomy.nextGaussian(), anatomy.nextGaussian()};
    Arrays.setAll(warp, i -> SHARED_SLIDE * warp[i]);
    for (int gesture = 0; gesture < Script.GESTURES.size(); gesture++) {
      // Each gesture has a main muscle of its own, and a weaker one anywhere.
      double main = 2 * Math.PI * (gesture + 0.7 * anatomy.nextDouble()) / Script.GESTURES.size();
      double strength = 0.1 + 0.3 * anatomy.nextDouble();
      gestures.put(
          Script.GESTURES.get(gesture),
          List.of(
              Muscle.of(main, strength, warp, anatomy),
              Muscle.of(2 * Math.PI * anatomy.nextDouble(), 0.6 * strength, warp, anatomy)));
    }
    postural = Muscle.of(2 * Math.PI * anatomy.nextDouble(), 0.015, warp, anatomy);
    target = new double[channels];
    level = new double[channels];
    Arrays.fill(level, RESTING);
    delays = new double[channels][2];
    this.rate = rate;
    rise = Math.min(1, 1 / (RISE_SECONDS * rate));
    resonate(PEAK_HERTZ, BANDWIDTH_HERTZ);
  }

  /** Moves the whole spectrum of EMG by some Hz, as fatigue does by slowing the fibres. */
  void shiftMedian(double hertz) {
    double factor = 1 + hertz / MEDIAN_HERTZ;
    resonate(factor * PEAK_HERTZ, factor * BANDWIDTH_HERTZ);
  }

  /** Sets where the signal's spectrum peaks, and its width, in Hz. */
  void resonate(double peak, double width) {
    double radius = StrictMath.exp(-Math.PI * width / rate);
    a1 = 2 * radius * StrictMath.cos(2 * Math.PI * peak / rate);
    a2 = -radius * radius;
    // The drive under which this resonator's output has a variance of 1.
    drive = Math.sqrt((1 + a2) * ((1 - a2) * (1 - a2) - a1 * a1) / (1 - a2));
  }

  /** Begins a repetition of a gesture, or rest. */
  void begin(String gesture, Random noise) {
    double effort = 0.8 + 0.4 * noise.nextDouble();
    active =
        gestures.getOrDefault(gesture, List.of()).stream()
            .map(muscle -> muscle.varied(effort, noise))
            .toList();
  }

  /** Sets the arm's posture, and the band's rotation in degrees. */
  void place(Posture posture, double rotation) {
    double lift = StrictMath.sin(Math.toRadians(posture.elevation()));
    for (int channel = 0; channel < target.length; channel++) {
      double angle =
          2 * Math.PI * channel / target.length - Math.toRadians(rotation + TWIST * posture.roll());
      target[channel] = RESTING + postural.at(angle, lift);
      for (Muscle muscle : active) {
        target[channel] += muscle.at(angle, lift);
      }
    }
  }

  /** Writes the next RMS at each electrode. */
  void nextLevels(double[] out) {
    for (int channel = 0; channel < level.length; channel++) {
      level[channel] += rise * (target[channel] - level[channel]);
      out[channel] = level[channel];
    }
  }

  /** Writes the next sample of each electrode. */
  void next(Random noise, double[] out) {
    nextLevels(out);
    for (int channel = 0; channel < level.length; channel++) {
      double[] z = delays[channel];
      double value = drive * noise.nextGaussian() + a1 * z[0] + a2 * z[1];
      z[1] = z[0];
      z[0] = value;
      out[channel] *= value;
    }
  }
}
