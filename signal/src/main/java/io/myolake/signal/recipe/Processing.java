package io.myolake.signal.recipe;

import io.myolake.signal.Numbers;
import io.myolake.signal.feature.Feature;
import io.myolake.signal.filter.FilterSpec;
import java.time.Duration;
import java.util.List;
import java.util.TreeSet;

/**
 * What a recipe does to the streams of one modality.
 *
 * @param filters applied in order
 */
public record Processing(
    Duration window, Duration step, List<FilterSpec> filters, List<Feature> features) {
  /** The most values, over all channels, that one window may hold. */
  private static final int WINDOW_VALUES = 1 << 22;

  public Processing {
    filters = List.copyOf(filters);
    // The order in which features are asked for changes no row, and so must not change the id.
    features = List.copyOf(new TreeSet<>(features));
  }

  /** The window in whole samples, for a stream. */
  public int windowSamples(double rate, int channels) {
    return samples("window", window, rate, 2, WINDOW_VALUES / channels);
  }

  /** The step in whole samples. */
  public int stepSamples(double rate) {
    return samples("step", step, rate, 1, Integer.MAX_VALUE);
  }

  /** The settings as JSON. */
  @Override
  public String toString() {
    return "{\"window\": \"%s\", \"step\": \"%s\", \"filters\": %s, \"features\": %s}"
        .formatted(
            Setting.spell(window),
            Setting.spell(step),
            filters.stream().map(FilterSettings::toJson).toList(),
            features.stream().map(feature -> "\"" + feature + "\"").toList());
  }

  private static int samples(String setting, Duration length, double rate, int least, int most) {
    long samples = Math.round((double) length.toNanos() * rate / 1e9);
    if (samples < least || samples > most) {
      int limit = samples < least ? least : most;
      throw new IllegalArgumentException(
          "Invalid %s %s: %s than %d sample%s at %s Hz"
              .formatted(
                  setting,
                  Setting.spell(length),
                  samples < least ? "shorter" : "longer",
                  limit,
                  limit == 1 ? "" : "s",
                  Numbers.plain(rate)));
    }
    return (int) samples;
  }
}
