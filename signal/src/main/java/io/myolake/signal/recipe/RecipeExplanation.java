package io.myolake.signal.recipe;

import static java.util.Objects.requireNonNull;

import io.myolake.settings.Arguments;
import io.myolake.settings.Parameter;
import io.myolake.settings.Yaml;
import io.myolake.signal.feature.FeatureSpec;
import io.myolake.signal.filter.FilterSpec;
import java.util.List;
import java.util.Map;

/** Writes a recipe as YAML for people, with each setting's description beside it. */
final class RecipeExplanation {
  private static final int COMMENT_COLUMN = 34;

  private final StringBuilder text = new StringBuilder();

  private RecipeExplanation() {}

  static String of(Recipe recipe, Map<String, Processing> modalities) {
    RecipeExplanation yaml = new RecipeExplanation();
    Processing emg = requireNonNull(modalities.get("emg"));
    yaml.line(
        0,
        "# Recipe " + recipe.id() + ". Keep what you change, and give the file to --recipe.",
        "");
    yaml.line(0, "# \"myolake reference\" lists all filters and features.", "");
    yaml.line(0, Keys.VERSION + ": " + Recipe.VERSION, "");
    yaml.setting(0, Keys.WINDOW, emg.window());
    yaml.setting(0, Keys.STEP, emg.step());
    yaml.setting(0, Keys.MAINS, recipe.mains());
    yaml.setting(0, Keys.CORRECTION, recipe.correction());
    yaml.setting(0, Keys.CORRECTION_LABELS, quoted(recipe.correctionLabels()));
    yaml.setting(0, Keys.TEMPLATE, quoted(recipe.template()));
    Keys.bySection()
        .forEach(
            (name, keys) -> {
              if (!name.isEmpty()) {
                yaml.section(name, keys, recipe.section(name));
              }
            });
    yaml.line(0, Keys.MODALITIES + ":", "");
    modalities.forEach((modality, processing) -> yaml.modality(modality, processing, emg));
    return yaml.text.toString();
  }

  private static String quoted(String text) {
    return text.matches("\\w+") ? text : Yaml.json(text);
  }

  private void modality(String modality, Processing processing, Processing top) {
    line(1, modality + ":", "");
    if (!processing.window().equals(top.window())) {
      setting(2, Keys.WINDOW, processing.window());
    }
    if (!processing.step().equals(top.step())) {
      setting(2, Keys.STEP, processing.step());
    }
    line(2, Keys.FILTERS + (processing.filters().isEmpty() ? ": none" : ":"), "");
    for (FilterSpec spec : processing.filters()) {
      item(
          spec.kind().toString(),
          spec.kind().description(),
          spec.kind().parameters(),
          spec.arguments());
    }
    line(2, Keys.FEATURES + (processing.features().isEmpty() ? ": none" : ":"), "");
    for (FeatureSpec spec : processing.features()) {
      item(
          spec.feature().toString(),
          spec.feature().description(),
          spec.feature().parameters(),
          spec.arguments());
    }
  }

  private void item(String name, String description, List<Parameter<?>> keys, Arguments arguments) {
    line(3, "- " + name + (keys.isEmpty() ? "" : ":"), description);
    settings(5, keys, arguments);
  }

  private void section(String name, List<Parameter<?>> keys, Arguments arguments) {
    line(0, name + ":", "");
    settings(1, keys, arguments);
  }

  private void settings(int depth, List<Parameter<?>> keys, Arguments arguments) {
    keys.forEach(key -> setting(depth, key, requireNonNull(arguments.tree().get(key.name()))));
  }

  private void setting(int depth, Parameter<?> key, Object value) {
    line(
        depth,
        key.name() + ": " + Yaml.flow(value),
        key.description() + (value instanceof Enum ? ": " + key.range() : ""));
  }

  private void line(int depth, String content, String comment) {
    String start = "  ".repeat(depth) + content;
    text.append(start);
    if (!comment.isEmpty()) {
      text.append(" ".repeat(Math.max(1, COMMENT_COLUMN - start.length())))
          .append("# ")
          .append(comment);
    }
    text.append('\n');
  }
}
