package io.myolake.cli.internal.recording;

import io.myolake.cli.internal.RecipeFlags;
import io.myolake.cli.internal.RootCommand;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "recipe",
    description = "Print the recipe that some flags make, as YAML with comments.",
    abbreviateSynopsis = true,
    footer = {
      "%nExamples:",
      "  myolake recipe > mine.yaml",
      "  myolake recipe --recipe benatti --mains 60"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class RecipeCommand implements Callable<Integer> {
  @ParentCommand RootCommand myolake;
  @Mixin RecipeFlags flags;

  @Override
  public Integer call() throws IOException {
    Recipe recipe = flags.recipe(myolake.home());
    if (flags.named != null && Recipe.NAMES.contains(flags.named)) {
      myolake
          .out()
          .write(
              Recipe.builtIn(flags.named)
                  .lines()
                  .takeWhile(line -> line.startsWith("#"))
                  .collect(Collectors.joining("\n", "", "\n")));
    }
    myolake.out().write(recipe.explained());
    return ExitCode.OK;
  }
}
