package io.myolake.signal.contraction;

import io.myolake.settings.Arguments;
import io.myolake.settings.Parameter;
import java.time.Duration;
import java.util.List;
import java.util.Locale;

/** What must show a contraction for it to count. */
public enum Detection {
  /** EMG, and force or impedance as far as the recording has them. */
  FUSED,
  EMG,
  NONE;

  static final Parameter<Detection> MODE =
      Parameter.choice(
              "detection",
              values(),
              "fused drops what working force or impedance sensors do not show")
          .byDefault(FUSED);
  static final Parameter<Double> THRESHOLD =
      Parameter.number(
              "threshold", 1.5, 1000, "How many times its resting level the EMG's RMS must reach")
          .byDefault(3.0);
  static final Parameter<Duration> SHORTEST =
      Parameter.length("shortest", "A shorter burst does not count")
          .byDefault(Duration.ofMillis(150));
  static final Parameter<Duration> PAUSE =
      Parameter.length("pause", "A shorter lull does not end a contraction")
          .byDefault(Duration.ofMillis(200));
  static final Parameter<Duration> LONG_HOLD =
      Parameter.length("long-hold", "From this length on, a contraction gets a fatigue trend")
          .byDefault(Duration.ofSeconds(5));

  /** The keys of a recipe's section on contractions. */
  public static final List<Parameter<?>> KEYS =
      List.of(MODE, THRESHOLD, SHORTEST, PAUSE, LONG_HOLD);

  /** The one that the values of {@link #KEYS} choose. */
  static Detection of(Arguments settings) {
    return settings.get(MODE);
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
