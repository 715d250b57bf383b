package io.myolake.agent.simulator;

import io.myolake.schemas.StreamInfo;
import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import java.util.function.DoubleFunction;

/** The simulated sensors of how the band is carried: motion, air pressure and temperature. */
final class ContextSensors {
  private static final double INSTANT = 0.001;

  private ContextSensors() {}

  static double perG(StreamInfo stream) {
    return String.valueOf(stream.unit()).startsWith("m/s") ? 9.81 : 1;
  }

  /** In g and the band's axes: gravity, a tremor of 9 Hz, and jolts. */
  static double[] acceleration(Simulation simulation, double time) {
    Scene scene = simulation.scene();
    double[] felt = scene.postureAt(time).up(simulation.rotation());
    felt[1] += 0.3 * scene.joltAt(time);
    felt[2] +=
        scene.effects.contains(Effect.POSTURES) ? 0.01 * StrictMath.sin(2 * Math.PI * 9 * time) : 0;
    return felt;
  }

  /** Empty for a stream that is none of these, or has another number of channels. */
  static Optional<Sensor> of(Simulation simulation, StreamInfo stream, Random noise) {
    Scene scene = simulation.scene();
    double rotation = simulation.rotation();
    String unit = String.valueOf(stream.unit());
    double bias = 0.5 * noise.nextGaussian();
    return Optional.ofNullable(
        switch (stream.modality() + " " + stream.channels().size()) {
          case "accel 3" ->
              noisy(noise, 0.005, perG(stream), time -> acceleration(simulation, time));
          case "gyro 3" ->
              noisy(
                  noise,
                  0.3,
                  unit.startsWith("rad") ? Math.PI / 180 : 1,
                  time ->
                      Arrays.stream(
                              scene
                                  .postureAt(time)
                                  .turnSince(scene.postureAt(time - INSTANT), INSTANT, rotation))
                          .map(rate -> rate + bias)
                          .toArray());
          case "orientation 4" ->
              noisy(noise, 0.001, 1, time -> scene.postureAt(time).quaternion(rotation));
          case "pressure 1" ->
              noisy(
                  noise,
                  2,
                  unit.equals("hPa") ? 0.01 : 1,
                  time -> new double[] {101_325 - 12 * scene.postureAt(time).height()});
          case "temperature 1" ->
              noisy(noise, 0.02, 1, time -> new double[] {scene.temperatureAt(time)});
          default -> null;
        });
  }

  private static Sensor noisy(
      Random noise, double spread, double factor, DoubleFunction<double[]> truth) {
    return (time, values) -> {
      double[] exact = truth.apply(time);
      Arrays.setAll(values, channel -> factor * (exact[channel] + spread * noise.nextGaussian()));
    };
  }
}
