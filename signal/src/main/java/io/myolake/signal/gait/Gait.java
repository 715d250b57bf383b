package io.myolake.signal.gait;

import io.myolake.settings.Arguments;
import io.myolake.settings.Numbers;
import io.myolake.signal.Signal;
import io.myolake.signal.internal.ExtremeSamples;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;

/**
 * Takes the streams of one recording to its strides, bouts and changes of height. The results are
 * the same however the samples are cut into blocks, as long as no foot's samples come more than 30
 * s after the other's.
 */
public final class Gait {
  /** In Hz. Slower streams cannot show what is sought in them. */
  private static final double SLOWEST_LEG = 15;

  private static final double SLOWEST_PRESSURE = 0.9;

  private final Arguments settings;
  private final Map<String, List<GaitDetector>> followers = new LinkedHashMap<>();
  private final StridePairing feet;

  /** Takes the values of {@link Rule#KEYS}. */
  public Gait(Arguments settings) {
    this.settings = settings;
    feet = new StridePairing(settings.get(Rule.LONGEST));
  }

  /**
   * Adds a stream before its first samples, and says what keeps a stream of foot force from giving
   * all its strides.
   */
  public Optional<String> add(Signal signal, Mount mount) {
    if (settings.get(Rule.RULE) == Rule.NONE) {
      return Optional.empty();
    }
    if (signal.is("foot-force")) {
      return addSoles(signal, mount);
    }
    if (signal.is("accel") && signal.channels() == 3 && signal.rate() >= SLOWEST_LEG) {
      Optional<Boolean> onLeg = mount.isOnLeg(signal);
      if (onLeg.orElse(mount.device().isEmpty())) {
        followers.put(
            mount.stream(), List.of(new LegBoutDetector(mount.stream(), signal, onLeg, settings)));
      }
    } else if (signal.is("pressure")
        && signal.channels() == 1
        && signal.rate() >= SLOWEST_PRESSURE) {
      followers.put(
          mount.stream(), List.of(new ClimbDetector(mount.stream(), signal.rate(), settings)));
    }
    return Optional.empty();
  }

  private Optional<String> addSoles(Signal signal, Mount mount) {
    if (signal.rate() < SLOWEST_LEG) {
      return Optional.of(
          "Cannot find strides at "
              + Numbers.plain(signal.rate())
              + " Hz: they need "
              + Numbers.plain(SLOWEST_LEG)
              + " Hz");
    }
    Map<Foot, List<Integer>> sides = mount.feet(signal);
    List<FootStrideDetector> soles =
        sides.entrySet().stream()
            .map(
                side ->
                    new FootStrideDetector(
                        mount.stream(), side.getKey(), side.getValue(), signal.rate(), settings))
            .toList();
    feet.soles.addAll(soles);
    followers.put(mount.stream(), List.copyOf(soles));
    return IntStream.range(0, signal.channels())
        .filter(channel -> sides.values().stream().noneMatch(own -> own.contains(channel)))
        .mapToObj(
            channel ->
                "Missing side of channel \""
                    + mount.channels().get(channel)
                    + "\", so "
                    + (sides.isEmpty()
                        ? "there are no strides"
                        : "the strides are found without it")
                    + ": put left or right into the names of the channels or into the placement, or give side in a profile")
        .findFirst();
  }

  /**
   * Takes a stream's next block.
   *
   * @param values by channel, with NaN for a missing sample
   * @param micros from a sample's number to its time
   */
  public void accept(
      String stream,
      long firstSample,
      double[][] values,
      LongUnaryOperator micros,
      Outcomes outcomes) {
    List<GaitDetector> own = followers.getOrDefault(stream, List.of());
    double[] instant = new double[own.isEmpty() ? 0 : values.length];
    for (int i = 0; i < values[0].length && !own.isEmpty(); i++) {
      for (int channel = 0; channel < instant.length; channel++) {
        instant[channel] = ExtremeSamples.asMissing(values[channel][i]);
      }
      if (!Arrays.stream(instant).allMatch(Double::isNaN)) {
        long time = micros.applyAsLong(firstSample + i);
        for (GaitDetector follower : own) {
          follower.take(firstSample + i, time, instant, outcomes);
        }
      }
    }
  }

  /** Gives the strides for which both feet are known by now. To be called after each frame. */
  public void advance(Outcomes outcomes) {
    feet.advance(outcomes);
  }

  /** Gives all that waits for the recording's end. */
  public void finish(Outcomes outcomes) {
    followers.values().forEach(own -> own.forEach(follower -> follower.finish(outcomes)));
    feet.advance(outcomes);
  }

  /** Writes the state. Whoever stores it gives it a version. */
  public void write(DataOutput out) throws IOException {
    for (List<GaitDetector> own : followers.values()) {
      for (GaitDetector follower : own) {
        follower.write(out);
      }
    }
    feet.write(out);
  }

  /**
   * Takes on the state that another wrote, which had the same settings and the same streams in the
   * same order.
   */
  public void read(DataInput in) throws IOException {
    for (List<GaitDetector> own : followers.values()) {
      for (GaitDetector follower : own) {
        follower.read(in);
      }
    }
    feet.read(in);
  }
}
