package io.myolake.agent.simulator;

import io.myolake.schemas.Modality;
import io.myolake.schemas.StreamInfo;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The simulated sensors on one side of someone who walks: insoles, leg muscles, motion and air
 * pressure.
 */
final class WalkSensors {
  private static final double WEIGHT = 700;

  /**
   * When the muscles of successive channels are on, in shares of the gait cycle: one of the thigh,
   * and one of the calf.
   */
  private static final double[][] MUSCLES = {{0.9, 0.2}, {0.15, 0.5}};

  private final Scene scene;
  private final StreamInfo stream;
  private final Random noise;

  /** Each foot's swings by their heel strikes. */
  private final List<NavigableMap<Double, Event>> swings =
      List.of(new TreeMap<>(), new TreeMap<>());

  private final int side;

  private WalkSensors(Scene scene, StreamInfo stream, Random noise) {
    this.scene = scene;
    this.stream = stream;
    this.noise = noise;
    scene.events().stream()
        .filter(event -> event.kind() == Event.Kind.SWING)
        .forEach(
            swing ->
                swings.get(WalkScript.FEET.indexOf(swing.detail())).put(swing.offset(), swing));
    side = sideOf(0);
  }

  /** Empty for a stream of which there is no model. */
  static Optional<Sensor> of(Scene scene, StreamInfo stream, Random noise) {
    WalkSensors walker = new WalkSensors(scene, stream, noise);
    int channels = stream.channels().size();
    return Optional.ofNullable(
        switch (stream.modality()) {
          case FOOT_FORCE -> walker.forces();
          case EMG -> walker::muscles;
          case ACCEL, GYRO -> channels == 3 ? walker::motion : null;
          case PRESSURE -> channels == 1 ? walker::pressure : null;
          default -> null;
        });
  }

  private int sideOf(int channel) {
    String[] stated = stream.attributes().getOrDefault("side", "").split(",", -1);
    return (stated[Math.min(channel, stated.length - 1)]
                + stream.channels().get(channel)
                + stream.name())
            .matches("(?i)r\\d.*|(?!left).*right.*")
        ? 1
        : 0;
  }

  /** The share of the stride that has passed; NaN outside one. */
  private double cycle(double time) {
    Double start = swings.get(side).floorKey(time);
    Double end = swings.get(side).higherKey(time);
    return start == null || end == null || end - start > 4
        ? Double.NaN
        : (time - start) / (end - start);
  }

  /**
   * The load rolls from a foot's first sensor to its last. With faults, zeros drift, gains fall,
   * and the last right sensor dies.
   */
  private Sensor forces() {
    int[] feet = IntStream.range(0, stream.channels().size()).map(this::sideOf).toArray();
    return (time, values) -> {
      double worn = scene.effects.contains(Effect.FAULTS) ? time / scene.seconds : 0;
      for (int channel = 0; channel < values.length; channel++) {
        int foot = feet[channel];
        double count = (double) Arrays.stream(feet).filter(each -> each == foot).count();
        double place =
            (Arrays.stream(feet, 0, channel).filter(each -> each == foot).count() + 0.5) / count;
        double force = load(foot, place, time) * (1 - 0.3 * worn) + 0.3 * WEIGHT * worn;
        values[channel] =
            foot == 1 && worn > 0.5 && count > 1 && place > 1 - 1 / count
                ? 0
                : force / count + 2 * noise.nextGaussian();
      }
    };
  }

  private double load(int foot, double place, double time) {
    Map.Entry<Double, Event> last = swings.get(foot).floorEntry(time);
    Map.Entry<Double, Event> next = swings.get(foot).higherEntry(time);
    double since = last == null ? Double.POSITIVE_INFINITY : time - last.getKey();
    double until = next == null ? Double.POSITIVE_INFINITY : next.getValue().onset() - time;
    if (until <= 0) {
      return 0;
    }
    double slow = scene.effects.contains(Effect.SHUFFLING) ? 2 : 1;
    double edges =
        StrictMath.sin(Math.PI / 2 * Math.min(1, since / (0.1 * slow)))
            * StrictMath.sin(Math.PI / 2 * Math.min(1, until / (0.13 * slow)));
    if (since + until > 4) {
      return edges
          * WEIGHT
          * (0.5
              + (foot == 0 ? 0.06 : -0.06)
                  * StrictMath.sin(2.1 * time)
                  * StrictMath.sin(0.37 * time));
    }
    double stance = since / (since + until);
    return edges
        * WEIGHT
        * (1 - 0.15 / slow * StrictMath.cos(2 * Math.PI * (2 * stance - 1)))
        * (1 + 2.5 / slow * (place - 0.5) * (stance - 0.5));
  }

  private void muscles(double time, double[] values) {
    double cycle = cycle(time);
    double perMillivolt = String.valueOf(stream.unit()).matches("[uµμ]V") ? 1000 : 1;
    for (int channel = 0; channel < values.length; channel++) {
      double[] on = MUSCLES[channel % MUSCLES.length];
      boolean active = (cycle - on[0] + 1) % 1 < (on[1] - on[0] + 1) % 1;
      values[channel] =
          perMillivolt
              * ((active ? 0.3 : 0.02) * noise.nextGaussian()
                  + 0.03 * StrictMath.sin(2 * Math.PI * 50 * time));
    }
  }

  private void motion(double time, double[] values) {
    double angle = 2 * Math.PI * cycle(time);
    double strength =
        Double.isNaN(angle)
            ? 0
            : (stream.name().contains("thigh") ? 1 : 0.4)
                * (scene.effects.contains(Effect.SHUFFLING) ? 0.6 : 1);
    double turn = Double.isNaN(angle) ? 0 : angle;
    if (stream.modality() == Modality.GYRO) {
      double perDegree = String.valueOf(stream.unit()).startsWith("rad") ? Math.PI / 180 : 1;
      Arrays.setAll(
          values,
          axis ->
              perDegree
                  * ((axis == 1 ? 120 * strength * StrictMath.sin(turn) : 0)
                      + 0.3 * noise.nextGaussian()));
      return;
    }
    double[] felt = {
      1 + strength * (0.3 * StrictMath.cos(2 * turn) + 0.6 * StrictMath.exp(-3 * turn)),
      0.1 * strength * StrictMath.sin(turn + 1),
      0.5 * strength * StrictMath.cos(turn)
    };
    Arrays.setAll(
        values, axis -> ContextSensors.perG(stream) * (felt[axis] + 0.01 * noise.nextGaussian()));
  }

  /** The weather takes 1 hPa an hour. */
  private void pressure(double time, double[] values) {
    values[0] =
        ("hPa".equals(stream.unit()) ? 0.01 : 1)
            * (101_325
                - 12 * WalkScript.height(scene, time)
                - time / 36
                + 3 * noise.nextGaussian());
  }
}
