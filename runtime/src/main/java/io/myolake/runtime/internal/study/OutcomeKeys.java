package io.myolake.runtime.internal.study;

import io.myolake.lakehouse.internal.outcome.OutcomeKind;
import io.myolake.lakehouse.internal.study.StudyPlan;
import io.myolake.lakehouse.sql.internal.SqlText;
import io.myolake.schemas.Limits;
import io.myolake.settings.Setting;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Reads the section outcomes of a study file. */
final class OutcomeKeys {
  private static final int MOST = 100;

  private OutcomeKeys() {}

  /** The tree is that of the section. */
  static StudyPlan.Measures read(Setting section, @Nullable Object tree) {
    section.entries(
        "key of outcomes",
        List.of("reference_label", "valid_hours", "valid_days", "pairs", "queries"));
    Map<String, List<String>> pairs = new TreeMap<>();
    for (String name : names(section, tree, "pairs")) {
      Setting pair = section.get("pairs").get(name);
      List<String> members = pair.items().stream().map(Setting::text).toList();
      if (members.size() != 2 || members.get(0).equalsIgnoreCase(members.get(1))) {
        throw pair.invalid("must name two muscles or channels, such as [flexor, extensor]");
      }
      pairs.put(name, members);
    }
    Map<String, String> queries = new TreeMap<>();
    Map<String, String> units = new TreeMap<>();
    for (String name : names(section, tree, "queries")) {
      Setting query = section.get("queries").get(name);
      if (OutcomeKind.named(name).isPresent()) {
        throw query.invalid("a built-in outcome has that name");
      }
      if (part(part(tree, "queries"), name) instanceof Map) {
        query.entries("key of a query", List.of("sql", "unit"));
        if (query.get("unit").isSet()) {
          units.put(name, query.get("unit").text());
        }
        query = query.get("sql");
      }
      List<String> statements = new SqlText(query.text()).statements();
      if (statements.size() != 1) {
        throw query.invalid("must be one query");
      }
      queries.put(name, statements.get(0));
    }
    Setting label = section.get("reference_label");
    Setting hours = section.get("valid_hours");
    Setting days = section.get("valid_days");
    return new StudyPlan.Measures(
        label.isSet() ? label.text() : null,
        hours.isSet() ? hours.number(0, 14) : null,
        days.isSet() ? Long.valueOf(days.whole(0, 366)) : null,
        pairs,
        queries,
        units);
  }

  private static @Nullable Object part(@Nullable Object tree, String key) {
    return tree instanceof Map<?, ?> map ? map.get(key) : null;
  }

  private static List<String> names(Setting section, @Nullable Object tree, String key) {
    if (!section.get(key).isSet()) {
      return List.of();
    }
    if (!(part(tree, key) instanceof Map<?, ?> map) || map.size() > MOST) {
      throw section
          .get(key)
          .invalid("must be a map of at most " + MOST + ", with a name and a colon before each");
    }
    List<String> names = map.keySet().stream().map(String::valueOf).toList();
    names.forEach(name -> Limits.checkText("name among the " + key, name));
    return names;
  }
}
