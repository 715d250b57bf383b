package io.myolake.agent.simulator;

import io.myolake.agent.profile.StreamProfile;
import io.myolake.schemas.StreamInfo;
import java.util.Random;

/**
 * Simulated MMG: radial accelerometers that feel gravity, the arm's tremor and jolts, and the
 * muscles' vibration near 25 Hz, whose size follows the temperature as the profile says.
 */
final class Vibrations implements Sensor {
  private static final double DELAY = 0.04;
  private static final double G_PER_MILLIVOLT = 0.2;

  private final Simulation simulation;
  private final MuscleDrive drive;
  private final Random noise;
  private final double coefficient;
  private final double perG;

  Vibrations(Simulation simulation, StreamProfile stream, Random noise) {
    StreamInfo info = stream.info();
    this.simulation = simulation;
    this.noise = noise;
    drive = new MuscleDrive(simulation, info.channels().size(), info.rate(), DELAY);
    drive.muscles.resonate(25, 20);
    coefficient =
        Double.parseDouble(info.attributes().getOrDefault("temperature-coefficient", "0"));
    perG = ContextSensors.perG(info);
  }

  @Override
  public void sample(double time, double[] values) {
    drive.advance(time);
    drive.muscles.next(noise, values);
    Scene scene = simulation.scene();
    double[] felt = ContextSensors.acceleration(simulation, time);
    double gain = G_PER_MILLIVOLT * (1 + coefficient * (scene.temperatureAt(time) - 33));
    for (int channel = 0; channel < values.length; channel++) {
      double angle = 2 * Math.PI * channel / values.length;
      values[channel] =
          perG
              * (gain * values[channel]
                  + felt[1] * StrictMath.sin(angle)
                  + felt[2] * StrictMath.cos(angle)
                  + 0.0003 * noise.nextGaussian());
    }
  }
}
