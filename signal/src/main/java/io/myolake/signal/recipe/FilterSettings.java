package io.myolake.signal.recipe;

import io.myolake.signal.Numbers;
import io.myolake.signal.filter.FilterSpec;
import java.util.List;
import java.util.Map;

/** Reads and writes the filters of a recipe. */
final class FilterSettings {
  private static final List<String> KINDS = List.of("notch", "band-pass", "high-pass", "low-pass");
  private static final double LOWEST = 0.001;
  private static final double HIGHEST = 500_000;
  private static final int MOST_FILTERS = 16;
  private static final int DEFAULT_ORDER = 3;
  private static final double DEFAULT_Q = 40;

  /** The default for EMG. */
  static final List<FilterSpec> EMG =
      List.of(new FilterSpec.Notch(DEFAULT_Q), new FilterSpec.BandPass(20, 450, DEFAULT_ORDER));

  private FilterSettings() {}

  static List<FilterSpec> read(Setting filters, List<FilterSpec> defaults) {
    if (!filters.isSet() || filters.is("default")) {
      return defaults;
    }
    if (filters.is("none")) {
      return List.of();
    }
    List<Setting> items = filters.items();
    if (items.size() > MOST_FILTERS) {
      throw filters.invalid("the limit is " + MOST_FILTERS + " filters");
    }
    return items.stream().map(FilterSettings::readOne).toList();
  }

  private static FilterSpec readOne(Setting item) {
    Map<String, Setting> entries = item.asKey().entries("filter", KINDS);
    if (entries.size() != 1) {
      throw item.invalid("each item must be one filter, such as \"- notch: {q: 40}\"");
    }
    Map.Entry<String, Setting> only = entries.entrySet().iterator().next();
    Setting filter = only.getValue();
    switch (only.getKey()) {
      case "notch" -> {
        filter.entries("recipe key", List.of("q"));
        return new FilterSpec.Notch(
            filter.get("q").isSet() ? filter.get("q").number(1, 1000) : DEFAULT_Q);
      }
      case "band-pass" -> {
        filter.entries("recipe key", List.of("low", "high", "order"));
        double low = filter.get("low").number(LOWEST, HIGHEST);
        double high = filter.get("high").number(LOWEST, HIGHEST);
        if (high <= low) {
          throw filter.get("high").invalid("must be above low");
        }
        return new FilterSpec.BandPass(low, high, order(filter));
      }
      default -> {
        filter.entries("recipe key", List.of("cutoff", "order"));
        double cutoff = filter.get("cutoff").number(LOWEST, HIGHEST);
        return only.getKey().equals("high-pass")
            ? new FilterSpec.HighPass(cutoff, order(filter))
            : new FilterSpec.LowPass(cutoff, order(filter));
      }
    }
  }

  private static int order(Setting filter) {
    return filter.get("order").isSet() ? filter.get("order").whole(1, 32) : DEFAULT_ORDER;
  }

  static String toJson(FilterSpec filter) {
    if (filter instanceof FilterSpec.Notch notch) {
      return "{\"notch\": {\"q\": %s}}".formatted(Numbers.plain(notch.q()));
    }
    if (filter instanceof FilterSpec.BandPass band) {
      return "{\"band-pass\": {\"low\": %s, \"high\": %s, \"order\": %s}}"
          .formatted(Numbers.plain(band.low()), Numbers.plain(band.high()), band.order());
    }
    if (filter instanceof FilterSpec.HighPass high) {
      return oneSided("high-pass", high.cutoff(), high.order());
    }
    FilterSpec.LowPass low = (FilterSpec.LowPass) filter;
    return oneSided("low-pass", low.cutoff(), low.order());
  }

  private static String oneSided(String kind, double cutoff, int order) {
    return "{\"%s\": {\"cutoff\": %s, \"order\": %s}}"
        .formatted(kind, Numbers.plain(cutoff), order);
  }
}
