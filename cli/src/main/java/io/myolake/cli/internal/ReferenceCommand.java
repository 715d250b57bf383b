package io.myolake.cli.internal;

import io.myolake.lakehouse.LakeTable;
import io.myolake.settings.Parameter;
import io.myolake.settings.Property;
import io.myolake.signal.feature.Feature;
import io.myolake.signal.filter.FilterKind;
import io.myolake.signal.gait.GaitFlag;
import io.myolake.signal.quality.Flag;
import io.myolake.signal.recipe.Keys;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "reference",
    description =
        "Print all features, recipe keys, settings, flags and table columns, as Markdown.",
    footer = "%nExample:%n  myolake reference > reference.md")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ReferenceCommand implements Callable<Integer> {
  @ParentCommand RootCommand myolake;

  private final StringBuilder page = new StringBuilder();

  @Override
  public Integer call() throws IOException {
    page.append(
        "# Reference\n\nGenerated from the code by `./myolake reference > docs/reference.md`.\n");
    features();
    recipeKeys();
    table(
        "## Settings",
        "See [Operations](operations.md#settings).\n",
        "Setting",
        "Values",
        "Default",
        "Meaning");
    Arrays.stream(Property.values())
        .forEach(each -> row(code(each), each.range(), each.fallback(), each.description()));
    table("## Flags", "", "Flag", "A window has it when");
    Arrays.stream(Flag.values())
        .filter(flag -> flag != Flag.MERGED)
        .forEach(flag -> row(code(flag), flag.description()));
    table("### Flags of strides and bouts", "", "Flag", "A row has it when");
    Arrays.stream(GaitFlag.values()).forEach(flag -> row(code(flag), flag.description()));
    page.append(
        "\n## Table columns\n\n`features` also gets two columns of `list<float>` for each feature, such as `mav` and `mav_corrected`.\n");
    for (LakeTable table : LakeTable.values()) {
      table("### " + table, table.description() + ".\n", "Column", "Type", "Meaning");
      table
          .columns()
          .forEach(column -> row(code(column.name()), code(column.type()), column.description()));
    }
    myolake.out().append(page);
    return ExitCode.OK;
  }

  private void features() {
    table("## Features", Feature.NOTATION, "Feature", "Definition", "Settings");
    Arrays.stream(Feature.values())
        .forEach(
            feature -> row(code(feature), feature.description(), settings(feature.parameters())));
    table("### Groups", "", "Group", "Features");
    Feature.GROUPS.forEach(
        (group, features) ->
            row(
                code(group),
                features.stream().map(ReferenceCommand::code).collect(Collectors.joining(", "))));
  }

  private void recipeKeys() {
    table(
        "## Recipe keys",
        "Besides these, a recipe has `version`, `filters`, `features` and `modalities`: see [Recipes](recipes.md).\n",
        "Key",
        "Values",
        "Default",
        "Meaning");
    Keys.bySection()
        .forEach(
            (section, keys) ->
                keys.forEach(
                    key ->
                        row(
                            code((section.isEmpty() ? "" : section + ".") + key.name()),
                            key.range(),
                            key.spelledDefault().orElse(""),
                            key.description())));
    table("### Filters", "", "Filter", "Does", "Settings");
    Arrays.stream(FilterKind.values())
        .forEach(filter -> row(code(filter), filter.description(), settings(filter.parameters())));
  }

  private static String settings(List<Parameter<?>> keys) {
    return keys.stream()
        .map(
            key ->
                code(key.name())
                    + " ("
                    + key.range()
                    + "; "
                    + key.spelledDefault().map(usual -> "default " + usual).orElse("required")
                    + "): "
                    + key.description())
        .collect(Collectors.joining("<br>"));
  }

  private void table(String heading, String introduction, String... columns) {
    page.append('\n')
        .append(heading)
        .append("\n\n")
        .append(introduction.isEmpty() ? "" : introduction + "\n");
    row(columns);
    page.append("|---".repeat(columns.length)).append("|\n");
  }

  private void row(String... cells) {
    page.append("| ").append(String.join(" | ", cells)).append(" |\n");
  }

  private static String code(Object name) {
    return "`" + name + "`";
  }
}
