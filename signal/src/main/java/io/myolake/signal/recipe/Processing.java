package io.myolake.signal.recipe;

import io.myolake.settings.Numbers;
import io.myolake.settings.Parameter;
import io.myolake.settings.Yaml;
import io.myolake.signal.Signal;
import io.myolake.signal.feature.FeatureSpec;
import io.myolake.signal.filter.FilterSpec;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What a recipe does to the streams of one modality.
 *
 * @param filters applied in order
 * @param features in the order of {@link Feature}, each once
 */
public record Processing(
    Duration window, Duration step, List<FilterSpec> filters, List<FeatureSpec> features) {
  /** The most values, over all channels, that one window may hold. */
  private static final int WINDOW_VALUES = 1 << 22;

  public Processing {
    filters = List.copyOf(filters);
    features = List.copyOf(features);
  }

  /**
   * The window in whole samples of the stream.
   *
   * @param decimation the window is a multiple of it
   */
  public int windowSamples(Signal signal, int decimation) {
    return samples(
        Keys.WINDOW,
        window,
        signal,
        decimation,
        decimation > 1 ? 1 : 2,
        WINDOW_VALUES / signal.channels() / decimation);
  }

  /** The step, likewise. */
  public int stepSamples(Signal signal, int decimation) {
    return samples(Keys.STEP, step, signal, decimation, 1, Integer.MAX_VALUE / decimation);
  }

  Map<String, Object> tree() {
    Map<String, Object> tree = new LinkedHashMap<>();
    tree.put(Keys.WINDOW.name(), window);
    tree.put(Keys.STEP.name(), step);
    tree.put(
        Keys.FILTERS,
        filters.stream()
            .map(
                spec ->
                    RecipeText.item(
                        spec.kind().toString(), spec.kind().parameters(), spec.arguments()))
            .toList());
    tree.put(
        Keys.FEATURES,
        features.stream()
            .map(
                spec ->
                    RecipeText.item(
                        spec.feature().toString(), spec.feature().parameters(), spec.arguments()))
            .toList());
    return tree;
  }

  /** The settings as JSON. */
  @Override
  public String toString() {
    return Yaml.json(tree());
  }

  /** A default length is stretched for a slow stream, as is any that is not meant for muscles. */
  private static int samples(
      Parameter<Duration> key,
      Duration length,
      Signal signal,
      int decimation,
      int least,
      int most) {
    double rate = signal.rate() / decimation;
    long samples = Math.round((double) length.toNanos() * rate / 1e9);
    if (!signal.isMuscular() || length.equals(key.usual())) {
      samples = Math.max(samples, least);
    }
    if (samples < least || samples > most) {
      int limit = samples < least ? least : most;
      throw new IllegalArgumentException(
          "Invalid %s %s: %s than %d sample%s at %s Hz"
              .formatted(
                  key.name(),
                  Numbers.plain(length),
                  samples < least ? "shorter" : "longer",
                  limit,
                  limit == 1 ? "" : "s",
                  Numbers.plain(rate)));
    }
    return (int) samples * decimation;
  }
}
