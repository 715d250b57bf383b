package io.myolake.signal.recipe;

import static java.util.Map.entry;

import io.myolake.settings.Arguments;
import io.myolake.settings.Parameter;
import io.myolake.settings.Yaml;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Chooses the keys of the text whose hash is a recipe's id. Rows, savepoints and models name their
 * recipe by that id, so it must outlast new keys: the text always has the keys of the first
 * release, and any other only where it differs from its default.
 */
final class RecipeText {
  /** By section, filter or feature, in the order of the text. Never add to these. */
  private static final Map<String, List<String>> FIRST_KEYS =
      Map.ofEntries(
          entry("", List.of("mains", "correction", "contractions", "quality", "gait", "tracking")),
          entry(
              "contractions", List.of("detection", "threshold", "shortest", "pause", "long-hold")),
          entry("quality", List.of("mains-share", "motion-share")),
          entry(
              "gait",
              List.of("rule", "longest-stride", "activity", "shortest-bout", "least-climb")),
          entry("tracking", List.of("phase-noise", "agility")),
          entry("notch", List.of("q", "harmonics")),
          entry("band-pass", List.of("low", "high", "order")),
          entry("high-pass", List.of("cutoff", "order")),
          entry("low-pass", List.of("cutoff", "order")),
          entry("remove-offset", List.of("length")),
          entry("smooth", List.of("time-constant")),
          entry("moving-average", List.of("length")),
          entry("decimate", List.of("rate", "anti-alias")),
          entry("temperature", List.of("coefficient", "reference")),
          entry("creep", List.of("per-decade")),
          entry("baseline", List.of("hold")),
          entry("ssc", List.of("threshold")),
          entry("tm", List.of("order")),
          entry("wamp", List.of("threshold")),
          entry("mavslp", List.of("segments")),
          entry("sm", List.of("order")),
          entry("dftr", List.of("bands")),
          entry("ar", List.of("order")),
          entry("cc", List.of("order")),
          entry("sampen", List.of("dimension", "tolerance")),
          entry("fuzzyen", List.of("dimension", "tolerance")),
          entry("weng", List.of("levels")),
          entry("wv", List.of("levels")),
          entry("wwl", List.of("levels")),
          entry("went", List.of("levels")));

  private RecipeText() {}

  /**
   * The entries of a section, or of the top under "", that belong in the text. Later keys come by
   * name, so that the order in which they are declared does not count.
   */
  static Map<String, Object> entries(
      String owner, List<Parameter<?>> keys, Map<String, Object> values) {
    List<String> first = FIRST_KEYS.getOrDefault(owner, List.of());
    Map<String, Object> kept = new LinkedHashMap<>();
    values.entrySet().stream()
        .filter(each -> first.contains(each.getKey()) || !isDefault(keys, each))
        .sorted(
            Comparator.comparing((Map.Entry<String, Object> each) -> place(first, each.getKey()))
                .thenComparing(Map.Entry::getKey))
        .forEach(each -> kept.put(each.getKey(), each.getValue()));
    return kept;
  }

  /** A filter or a feature as an item of its list. */
  static Object item(String name, List<Parameter<?>> keys, Arguments arguments) {
    Map<String, Object> kept = entries(name, keys, arguments.tree());
    return kept.isEmpty() ? name : Map.of(name, kept);
  }

  private static int place(List<String> first, String key) {
    return first.contains(key) ? first.indexOf(key) : first.size();
  }

  /** A section is at its default when none of its entries is left. */
  private static boolean isDefault(List<Parameter<?>> keys, Map.Entry<String, Object> entry) {
    return entry.getValue().equals(Map.of())
        || keys.stream()
            .filter(key -> key.name().equals(entry.getKey()))
            .flatMap(key -> key.spelledDefault().stream())
            .anyMatch(Yaml.flow(entry.getValue())::equals);
  }
}
