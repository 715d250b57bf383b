package io.myolake.agent.simulator;

import io.myolake.agent.profile.Converter;
import io.myolake.agent.profile.StreamProfile;
import io.myolake.schemas.StreamInfo;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Simulated force cells under a strap that was tightened 10 s before the recording. Their foam
 * creeps by a power law, about as fast as the profile says and differently in each cell.
 */
final class ForceCells implements Sensor {
  private static final double DELAY = 0.06;
  private static final double WORN = 10;

  /** Creep is a sum of followers of the load, two for each tenfold of time. */
  private static final int FOLLOWERS = 10;

  private static final double EXPONENT = 0.05;
  private static final double CELL_SPREAD = 0.12;

  private final Scene scene;
  private final MuscleDrive drive;
  private final Random noise;
  private final double minimum;
  private final double span;
  private final double[] levels;

  /** By cell, with loads as shares of the range. */
  private final double[] preloads;

  private final double[] gains;
  private final double[] creeps;
  private final double[][] followers;
  private final double[] speeds = new double[FOLLOWERS];
  private final double[] weights = new double[FOLLOWERS];

  ForceCells(Simulation simulation, StreamProfile stream, Random noise) {
    StreamInfo info = stream.info();
    int cells = info.channels().size();
    scene = simulation.scene();
    this.noise = noise;
    levels = new double[StreamProfile.modules(info)];
    drive = new MuscleDrive(simulation, levels.length, info.rate(), DELAY);
    Converter converter = stream.converter();
    minimum = converter.hasRange() ? converter.minimum() : 0;
    span = converter.hasRange() ? converter.maximum() - minimum : 100;
    int depth = cells / levels.length;
    double creep =
        scene.effects.contains(Effect.CREEP)
            ? Double.parseDouble(info.attributes().getOrDefault("creep", "0.03"))
            : 0;
    preloads =
        IntStream.range(0, cells).mapToDouble(cell -> 0.12 + 0.13 * noise.nextDouble()).toArray();
    // The belly of a muscle lies under the middle of a module.
    gains =
        IntStream.range(0, cells)
            .mapToDouble(
                cell ->
                    0.4
                        * (0.4 + 0.6 * StrictMath.sin(Math.PI * (cell % depth + 0.5) / depth))
                        * StrictMath.exp(0.1 * noise.nextGaussian()))
            .toArray();
    creeps =
        IntStream.range(0, cells)
            .mapToDouble(cell -> creep * (1 + CELL_SPREAD * noise.nextGaussian()))
            .toArray();
    followers = new double[cells][FOLLOWERS];
    for (int k = 0; k < FOLLOWERS; k++) {
      double seconds = StrictMath.pow(10, (k + 1) / 2.0);
      speeds[k] = -StrictMath.expm1(-1 / (seconds * info.rate()));
      weights[k] = 0.5 * StrictMath.pow(seconds / 30, EXPONENT);
      for (int cell = 0; cell < cells; cell++) {
        followers[cell][k] = -preloads[cell] * StrictMath.expm1(-WORN / seconds);
      }
    }
  }

  @Override
  public void sample(double time, double[] values) {
    drive.advance(time);
    drive.muscles.nextLevels(levels);
    double jolt = 0.02 * scene.joltAt(time);
    int depth = values.length / levels.length;
    for (int cell = 0; cell < values.length; cell++) {
      double load = preloads[cell] + gains[cell] * levels[cell / depth] + jolt;
      double creep = 0;
      for (int k = 0; k < FOLLOWERS; k++) {
        creep += weights[k] * followers[cell][k];
        followers[cell][k] += speeds[k] * (load - followers[cell][k]);
      }
      values[cell] = minimum + span * (load + creeps[cell] * creep + 0.0003 * noise.nextGaussian());
    }
  }
}
