package io.myolake.settings;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The one declaration of a setting, from which it is read and its docs are made.
 *
 * @param <T> its values, which {@link Yaml#flow} spells so that they read back
 */
public final class Parameter<T> {
  /** Stands for a value that follows from the stream, as the description says. */
  public static final String AUTO = "auto";

  private final String name;
  private final String range;
  private final String description;
  private final Function<Setting, T> reader;
  private final @Nullable T fallback;
  private final boolean automatic;

  private Parameter(
      String name,
      String range,
      String description,
      Function<Setting, T> reader,
      @Nullable T fallback,
      boolean automatic) {
    this.name = name;
    this.range = range;
    this.description = description;
    this.reader = reader;
    this.fallback = fallback;
    this.automatic = automatic;
  }

  /** A setting that must be given. */
  public static <T> Parameter<T> of(
      String name, String range, String description, Function<Setting, T> reader) {
    return new Parameter<>(name, range, description, reader, null, false);
  }

  /** A number within bounds. */
  public static Parameter<Double> number(
      String name, double least, double most, String description) {
    return of(
        name,
        Numbers.plain(least) + " to " + Numbers.plain(most),
        description,
        setting -> setting.number(least, most));
  }

  /** A whole number within bounds. */
  public static Parameter<Integer> whole(String name, int least, int most, String description) {
    return of(name, least + " to " + most, description, setting -> setting.whole(least, most));
  }

  /** A length of time. */
  public static Parameter<Duration> length(String name, String description) {
    return of(name, "a length in ms or s", description, Setting::length);
  }

  /** One of some words. */
  public static <E> Parameter<E> choice(String name, E[] choices, String description) {
    String range = Arrays.stream(choices).map(String::valueOf).collect(Collectors.joining(", "));
    return of(name, range, description, setting -> setting.choice(name, choices));
  }

  /** This setting with a default. */
  public Parameter<T> byDefault(T value) {
    return new Parameter<>(name, range, description, reader, value, false);
  }

  /** This setting with {@link #AUTO} as its default. */
  public Parameter<T> byDefaultAuto() {
    return new Parameter<>(name, range + ", or " + AUTO, description, reader, null, true);
  }

  /** The key. */
  public String name() {
    return name;
  }

  /** The values that it takes, in words. */
  public String range() {
    return range;
  }

  /** The meaning and the unit. */
  public String description() {
    return description;
  }

  /** The default of a setting that has one, other than auto. */
  public T usual() {
    return requireNonNull(fallback);
  }

  /** The default as it is written; empty if there is none. */
  public Optional<String> spelledDefault() {
    return automatic ? Optional.of(AUTO) : Optional.ofNullable(fallback).map(Yaml::flow);
  }

  /** The value of a setting, or the default; empty for {@link #AUTO}. */
  public Optional<T> read(Setting setting) {
    if (automatic && (!setting.isSet() || setting.is(AUTO))) {
      return Optional.empty();
    }
    return Optional.of(setting.isSet() || fallback == null ? reader.apply(setting) : fallback);
  }
}
