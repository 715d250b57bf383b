package io.myolake.signal.recipe;

import static java.util.Objects.requireNonNull;

import io.myolake.settings.Arguments;
import io.myolake.settings.Setting;
import io.myolake.signal.feature.Feature;
import io.myolake.signal.feature.FeatureSpec;
import io.myolake.signal.filter.FilterKind;
import io.myolake.signal.filter.FilterSpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads a recipe's lists of filters and of features. */
final class RecipeLists {
  private static final int MOST_FILTERS = 16;

  private RecipeLists() {}

  static List<FilterSpec> filters(Setting list) {
    if (!list.isSet() || list.is("none")) {
      return List.of();
    }
    List<Setting> items = list.items();
    if (items.size() > MOST_FILTERS) {
      throw list.invalid("the limit is " + MOST_FILTERS + " filters");
    }
    Map<String, FilterKind> kinds = byName(FilterKind.values());
    List<FilterSpec> filters = new ArrayList<>();
    for (Setting item : items) {
      if (filters.stream().anyMatch(filter -> filter.kind() == FilterKind.DECIMATE)) {
        throw list.invalid("decimate must be the last filter");
      }
      Map.Entry<String, Setting> entry = item.named("filter", kinds.keySet());
      FilterKind kind = requireNonNull(kinds.get(entry.getKey()));
      filters.add(new FilterSpec(kind, new Arguments(kind.parameters(), entry.getValue())));
    }
    return filters;
  }

  /**
   * The order in which features are asked for changes no row, and so must not change the id. One
   * that has settings wins over a plain mention of it, as in a group.
   */
  static List<FeatureSpec> features(Setting list) {
    if (!list.isSet() || list.is("none")) {
      return List.of();
    }
    Map<String, List<Feature>> known = new LinkedHashMap<>();
    byName(Feature.values()).forEach((name, feature) -> known.put(name, List.of(feature)));
    known.putAll(Feature.GROUPS);
    Map<Feature, FeatureSpec> plain = new EnumMap<>(Feature.class);
    Map<Feature, FeatureSpec> set = new EnumMap<>(Feature.class);
    for (Setting item : list.items()) {
      Map.Entry<String, Setting> entry = item.named("feature", known.keySet());
      Setting settings = entry.getValue();
      List<Feature> named = requireNonNull(known.get(entry.getKey()));
      named.forEach(feature -> plain.put(feature, FeatureSpec.of(feature)));
      // A group's settings go to those of its features that take any.
      List<Feature> takers =
          named.stream().filter(feature -> !feature.parameters().isEmpty()).toList();
      for (Feature feature :
          !settings.isSet() ? List.<Feature>of() : takers.isEmpty() ? named : takers) {
        FeatureSpec spec = new FeatureSpec(feature, new Arguments(feature.parameters(), settings));
        if (!set.computeIfAbsent(feature, absent -> spec).equals(spec)) {
          throw settings.invalid(
              feature + " has one column, and so can have only one set of settings");
        }
      }
    }
    plain.putAll(set);
    return List.copyOf(plain.values());
  }

  private static <E> Map<String, E> byName(E[] constants) {
    Map<String, E> byName = new LinkedHashMap<>();
    Arrays.stream(constants).forEach(constant -> byName.put(String.valueOf(constant), constant));
    return byName;
  }
}
