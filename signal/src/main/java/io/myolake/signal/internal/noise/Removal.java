package io.myolake.signal.internal.noise;

import static java.util.Objects.requireNonNull;

import io.myolake.settings.Yaml;
import io.myolake.signal.filter.FilterKind;
import io.myolake.signal.filter.FilterSpec;
import io.myolake.signal.recipe.Processing;
import io.myolake.signal.recipe.Recipe;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Noise that one flag takes out of a recipe's EMG. */
public enum Removal {
  HARMONICS,
  HEARTBEAT;

  /** They reach past the usual band of EMG. */
  private static final int MULTIPLES = 12;

  /** The recipe with the filter for this, ahead of any that ends the waveform. */
  public Recipe from(Recipe recipe) {
    Optional<Processing> emg = recipe.processing("emg");
    if (emg.isEmpty()) {
      return recipe;
    }
    FilterKind kind = this == HARMONICS ? FilterKind.NOTCH : FilterKind.HEARTBEAT;
    Map<?, ?> tree = (Map<?, ?>) requireNonNull(Yaml.parse(emg.get().toString()));
    List<Object> filters = new ArrayList<>((List<?>) requireNonNull(tree.get("filters")));
    int place = emg.get().filters().stream().map(FilterSpec::kind).toList().indexOf(kind);
    Map<Object, Object> arguments = new LinkedHashMap<>();
    if (place >= 0 && filters.remove(place) instanceof Map<?, ?> item) {
      arguments.putAll((Map<?, ?>) requireNonNull(item.get(kind.toString())));
    }
    if (this == HARMONICS) {
      arguments.put("harmonics", MULTIPLES);
    }
    filters.add(
        Math.max(0, place),
        arguments.isEmpty() ? kind.toString() : Map.of(kind.toString(), arguments));
    return recipe.with(Map.of("modalities", Map.of("emg", Map.of("filters", filters))));
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
