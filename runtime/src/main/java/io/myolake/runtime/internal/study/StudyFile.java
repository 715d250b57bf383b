package io.myolake.runtime.internal.study;

import io.myolake.agent.text.Times;
import io.myolake.lakehouse.internal.study.StudyPlan;
import io.myolake.schemas.Limits;
import io.myolake.schemas.internal.RecordingFacts;
import io.myolake.settings.Setting;
import io.myolake.settings.Yaml;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Reads a study file. docs/study.md has the keys. Its methods throw IllegalArgumentException with
 * what to change.
 */
public final class StudyFile {
  private static final int VERSION = 1;
  private static final int MOST_BYTES = 2_000_000;
  private static final int MOST_RECIPES = 3;
  private static final int MOST_DAYS = 36_500;

  private final Map<?, ?> tree;
  private final Setting top;

  public StudyFile(Path file) throws IOException {
    Object read = plain(Yaml.readTexts(file, MOST_BYTES), 0);
    if (read == null) {
      throw new IllegalArgumentException("Invalid study file: it is empty");
    }
    top = Setting.of(read);
    top.entries(
        "study key",
        List.of(
            "version",
            "study",
            "time_zone",
            "wear_hours",
            "visits",
            "subjects",
            "recipes",
            "outcomes"));
    top.get("version").checkVersion("study files", VERSION);
    tree = read instanceof Map<?, ?> map ? map : Map.of();
  }

  /** An empty value is none. Aliases could make the tree endless. */
  private static @Nullable Object plain(@Nullable Object value, int depth) {
    if (depth > 12) {
      throw new IllegalArgumentException("Invalid YAML: nested more than 12 deep");
    }
    if (value instanceof Map<?, ?> map) {
      Map<String, @Nullable Object> entries = new LinkedHashMap<>();
      map.forEach(
          (key, own) -> {
            String name = key instanceof String text ? text.strip() : "?";
            entries.put(
                name.matches("time.zone|wear.hours") ? name.replaceAll("[ -]", "_") : name,
                plain(own, depth + 1));
          });
      return entries;
    }
    if (value instanceof List<?> list) {
      List<@Nullable Object> items = new ArrayList<>();
      list.forEach(item -> items.add(plain(item, depth + 1)));
      return items;
    }
    return value instanceof String text && text.strip().matches("|~|null") ? null : value;
  }

  /** The study that it names, if any. */
  public Optional<String> study() {
    return Optional.ofNullable(text(top.get("study")));
  }

  /** From each further recipe's name to its settings, or to the name or file of a recipe. */
  public Map<String, Object> recipes() {
    Map<String, Object> recipes = new TreeMap<>();
    for (String name : names("recipes")) {
      Object settings = ((Map<?, ?>) Objects.requireNonNull(tree.get("recipes"))).get(name);
      recipes.put(name, Objects.requireNonNullElse(settings, Map.of()));
    }
    if (recipes.size() > MOST_RECIPES) {
      throw top.get("recipes")
          .invalid("the limit is " + MOST_RECIPES + ", since each costs as much as the main one");
    }
    return recipes;
  }

  /** The recipes are by name and id. */
  public StudyPlan plan(String study, Map<String, String> recipes) {
    Map<String, StudyPlan.Visit> visits = new TreeMap<>();
    for (Setting visit :
        top.get("visits").isSet() ? top.get("visits").numberedItems() : List.<Setting>of()) {
      visit.entries("key of a visit", List.of("name", "day", "tolerance"));
      StudyPlan.Visit planned =
          new StudyPlan.Visit(
              visit.get("day").whole(-MOST_DAYS, MOST_DAYS),
              visit.get("tolerance").isSet() ? visit.get("tolerance").whole(0, MOST_DAYS) : 0);
      Limits.checkText("name of a visit", visit.get("name").text());
      if (visits.put(visit.get("name").text(), planned) != null) {
        throw visit.get("name").invalid("an earlier visit has that name");
      }
    }
    Map<String, StudyPlan.Member> subjects = new TreeMap<>();
    for (String name : names("subjects")) {
      Setting subject = top.get("subjects").get(name);
      subject.entries(
          "key of a subject", List.of("group", "time_zone", "enrolled", "finished", "wear_hours"));
      subjects.put(
          name,
          new StudyPlan.Member(
              text(subject.get("group")),
              zone(subject),
              date(subject.get("enrolled")),
              subject.get("finished").isSet() && subject.get("finished").truth(),
              hours(subject)));
    }
    return new StudyPlan(
        study,
        zone(top),
        hours(top),
        visits,
        recipes,
        subjects,
        OutcomeKeys.read(top.get("outcomes"), tree.get("outcomes")));
  }

  private List<String> names(String key) {
    if (tree.get(key) instanceof Map<?, ?> map) {
      List<String> names =
          map.keySet().stream().map(name -> Setting.of(Map.of(key, name)).get(key).text()).toList();
      names.forEach(name -> Limits.checkText("name among the " + key, name));
      return names;
    }
    if (top.get(key).isSet()) {
      throw top.get(key).invalid("must be a map, with a name and a colon before each");
    }
    return List.of();
  }

  private static @Nullable String text(Setting setting) {
    if (setting.isSet()) {
      Limits.checkText("text", setting.text());
    }
    return setting.isSet() ? setting.text() : null;
  }

  private static @Nullable ZoneId zone(Setting owner) {
    Setting zone = owner.get("time_zone");
    try {
      return zone.isSet() ? RecordingFacts.zone(zone.text()) : null;
    } catch (IllegalArgumentException e) {
      throw zone.invalid("name a region, such as Europe/Berlin or America/New_York, or UTC");
    }
  }

  private static @Nullable Double hours(Setting owner) {
    return owner.get("wear_hours").isSet() ? owner.get("wear_hours").number(0, 24) : null;
  }

  private static @Nullable LocalDate date(Setting setting) {
    return setting.isSet()
        ? LocalDate.ofInstant(
            Times.parse(setting.text())
                .filter(stamp -> !setting.text().contains(":"))
                .orElseThrow(() -> setting.invalid("must be a date such as 2026-03-01"))
                .instant(),
            ZoneOffset.UTC)
        : null;
  }
}
