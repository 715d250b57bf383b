package io.myolake.agent.simulator;

import io.myolake.agent.profile.StreamProfile;
import java.util.Arrays;
import java.util.Objects;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/**
 * Simulated impedance in ohms. A contraction changes it by up to 3, with a sign that depends on the
 * excitation. A jolt swings it as much, and one in five leaves it shifted for good.
 */
final class Impedance implements Sensor {
  private static final double DELAY = 0.04;
  private static final double RISE = 0.08;

  private final Scene scene;
  private final Random noise;
  private final double sign;
  private final double rise;
  private final double[] resting;
  private double change;
  private double shift;
  private @Nullable Event lastJolt;

  Impedance(Simulation simulation, StreamProfile stream, Random noise) {
    scene = simulation.scene();
    this.noise = noise;
    sign = stream.converter().excitation() < 25_000 ? 1 : -1;
    rise = Math.min(1, 1 / (RISE * stream.info().rate()));
    resting = noise.doubles(stream.info().channels().size(), 50, 120).toArray();
  }

  @Override
  public void sample(double time, double[] values) {
    Event contraction = scene.at(Event.Kind.CONTRACTION, time - DELAY);
    change +=
        rise * ((contraction == null ? 0 : sign * (1 + 2 * Scene.chance(contraction))) - change);
    Event jolt = scene.latest(Event.Kind.ARTEFACT, time);
    if (!Objects.equals(jolt, lastJolt)) {
      lastJolt = jolt;
      shift += noise.nextInt(5) == 0 ? 0.3 * noise.nextGaussian() : 0;
    }
    double settling = 15 * StrictMath.exp(-time / 0.07);
    double breathing = 0.05 * StrictMath.sin(2 * Math.PI * time / 4);
    Arrays.setAll(
        values,
        channel ->
            resting[channel]
                + change
                + shift
                + settling
                + breathing
                + 2 * scene.joltAt(time)
                + 0.1 * noise.nextGaussian());
  }
}
