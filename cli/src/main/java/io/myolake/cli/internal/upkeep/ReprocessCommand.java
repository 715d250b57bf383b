package io.myolake.cli.internal.upkeep;

import io.myolake.cli.internal.RecipeFlags;
import io.myolake.cli.internal.RootCommand;
import io.myolake.cli.internal.RunSummary;
import io.myolake.cli.internal.TimeFlags;
import io.myolake.cli.output.ResultFormat;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.sql.Query;
import io.myolake.runtime.ReprocessAction;
import io.myolake.schemas.RecordingId;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

@Command(
    name = "reprocess",
    description =
        "Derive features again from the stored frames: for another recipe or reference, or where they are stale.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "%nWithout the flags of a recipe, each recording keeps its current one.",
      "%nExamples:",
      "  myolake reprocess --recipe benatti --from 2026-03-01",
      "  myolake reprocess --subject p01 --reference day3",
      "  myolake reprocess --stale"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class ReprocessCommand implements Callable<Integer> {
  @ParentCommand RootCommand myolake;
  @Spec CommandSpec spec;

  @Option(names = "--study", paramLabel = "NAME", description = "Only this study.")
  List<String> studies = new ArrayList<>();

  @Option(
      names = "--subject",
      paramLabel = "NAME",
      description = "Only this subject; it may be given again.")
  List<String> subjects = new ArrayList<>();

  @Option(names = "--session", paramLabel = "NAME", description = "Likewise.")
  List<String> sessions = new ArrayList<>();

  @Option(
      names = "--from",
      paramLabel = "DATE",
      description = "Only recordings that start on this day (UTC) or time, or later.")
  @Nullable String from;

  @Option(
      names = "--to",
      paramLabel = "DATE",
      description = "Only those that start on this one, or earlier.")
  @Nullable String to;

  @Option(
      names = "--stale",
      description =
          "Only those whose data came out of order, or that wait for their whole session or a newer correction.")
  boolean stale;

  @Option(
      names = "--reference",
      paramLabel = "SESSION",
      description = "Correct all of the subjects' sessions toward this one, from now on.")
  @Nullable String reference;

  @Option(
      names = "--drop-other-recipes",
      description =
          "Remove the rows that these recordings have under other recipes. Datasets keep theirs.")
  boolean dropsOthers;

  @Option(names = "--dry-run", description = "List the recordings, and change nothing.")
  boolean dryRun;

  @Mixin RecipeFlags recipeFlags;

  @Override
  public Integer call() throws IOException {
    if (reference != null && (stale || from != null || to != null || !sessions.isEmpty())) {
      throw new ParameterException(
          spec.commandLine(),
          "Invalid --reference beside --session, --from, --to or --stale: it changes all of a subject's recordings");
    }
    Recipe recipe = recipeFlags.areGiven() ? recipeFlags.recipe(myolake.home()) : null;
    ReprocessAction action =
        myolake
            .home()
            .reprocess()
            .of(studies, subjects, sessions)
            .starting(
                from == null ? Instant.MIN : TimeFlags.first(spec, "--from", from),
                to == null ? Instant.MAX : TimeFlags.last(spec, "--to", to));
    Optional.ofNullable(recipe).ifPresent(action::withRecipe);
    Optional.ofNullable(reference).ifPresent(action::withReference);
    if (stale) {
      action.onlyStale();
    }
    if (dropsOthers) {
      action.droppingOtherRecipes();
    }
    if (dryRun) {
      list(action.plan());
      return ExitCode.OK;
    }
    ReprocessAction.Result result = action.run();
    if (!result.reprocessed().isEmpty()) {
      report(result.reprocessed(), recipe);
    } else if (result.damaged() == 0) {
      myolake.print(stale ? "Nothing is stale" : "Nothing to reprocess");
    }
    return result.damaged() == 0 ? ExitCode.OK : ExitCode.SOFTWARE;
  }

  private void list(Map<RecordingId, String> reasons) throws IOException {
    Query.Sink table = ResultFormat.TABLE.to(myolake.out());
    table.columns(List.of("study", "subject", "session", "recording", "stale"));
    for (RecordingId id : reasons.keySet()) {
      table.row(Arrays.asList(id.study(), id.subject(), id.session(), id.name(), reasons.get(id)));
    }
    table.end();
  }

  private void report(List<StoredRecording> done, @Nullable Recipe recipe) throws IOException {
    long windows =
        done.stream()
            .flatMap(each -> each.totals().stream())
            .mapToLong(StoredRecording.Totals::windows)
            .sum();
    myolake.print(
        "Reprocessed %s of %s into %s, with recipe %s"
            .formatted(
                RunSummary.count(done.size(), "recording"),
                RunSummary.count(
                    done.stream().map(each -> Subject.of(each.id())).distinct().count(), "subject"),
                RunSummary.count(windows, "window"),
                done.stream()
                    .map(StoredRecording::recipe)
                    .distinct()
                    .collect(Collectors.joining(", "))));
    if (recipe != null) {
      myolake.print(
          "The views current_features and the like show these rows. New recordings get this recipe with --recipe "
              + recipe.id());
    }
  }
}
