package io.myolake.signal;

import io.myolake.settings.Numbers;
import java.util.Arrays;
import java.util.Map;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * What processing needs to know of a stream.
 *
 * @param rate in Hz
 * @param ring whether its modules are evenly spaced round the limb
 * @param attributes what the device states of it; docs/devices.md lists those that are used
 */
public record Signal(
    String modality,
    double rate,
    int channels,
    boolean ring,
    @Nullable String unit,
    Map<String, String> attributes) {
  public Signal {
    attributes = Map.copyOf(attributes);
  }

  /** A stream of which nothing else is known. */
  public static Signal of(String modality, double rate, int channels) {
    return new Signal(modality, rate, channels, false, null, Map.of());
  }

  /** Whether it is of one of some modalities. */
  public boolean is(String... modalities) {
    return Arrays.asList(modalities).contains(modality);
  }

  /** Whether it comes from the muscles, rather than from the arm's motion or its surroundings. */
  public boolean isMuscular() {
    return is("emg", "emg-envelope", "fmg", "mmg", "eim");
  }

  /** Whether its strength lies in how far it swings, rather than in its level. */
  public boolean oscillates() {
    return is("emg", "mmg");
  }

  /**
   * A number among the attributes.
   *
   * @throws IllegalArgumentException if the attribute is there and is no finite number
   */
  public OptionalDouble fact(String name) {
    String text = attributes.get(name);
    if (text == null) {
      return OptionalDouble.empty();
    }
    if (!text.matches("[-+]?\\d{1,30}(\\.\\d{1,400})?([eE][-+]?\\d\\d?)?")) {
      throw new IllegalArgumentException("Invalid stream attribute " + name + ": must be a number");
    }
    return OptionalDouble.of(Double.parseDouble(text));
  }

  /** How many places the channels sit in. Each has as many successive channels as the others. */
  public int modules() {
    double modules = fact("modules").orElse(channels);
    if (modules < 1 || modules % 1 != 0 || channels % modules != 0) {
      throw new IllegalArgumentException(
          "Invalid stream attribute modules "
              + Numbers.plain(modules)
              + ": must divide the "
              + channels
              + " channels");
    }
    return (int) modules;
  }

  /** A time in seconds as whole samples, at least one. */
  public int samples(double seconds) {
    return (int) Math.max(1, Math.min(Integer.MAX_VALUE, Math.round(seconds * rate)));
  }
}
