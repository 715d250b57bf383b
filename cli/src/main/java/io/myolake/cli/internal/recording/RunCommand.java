package io.myolake.cli.internal.recording;

import io.myolake.agent.command.KeyOptions;
import io.myolake.agent.file.Key;
import io.myolake.agent.source.Survey;
import io.myolake.cli.internal.MendingReport;
import io.myolake.cli.internal.RecipeFlags;
import io.myolake.cli.internal.ReportFormat;
import io.myolake.cli.internal.RootCommand;
import io.myolake.cli.internal.RunSummary;
import io.myolake.cli.output.Console;
import io.myolake.runtime.Inspection;
import io.myolake.runtime.Mending;
import io.myolake.runtime.RunResult;
import io.myolake.schemas.Modality;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.util.List;
import java.util.Set;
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
    name = "run",
    description = "Take recordings through Kafka and Flink into the tables.",
    modelTransformer = KeyOptions.class,
    abbreviateSynopsis = true,
    footer = {
      "%nExamples:",
      "  myolake run day1/ --subject p01 --session day1 --rate 1000 --layout ring",
      "  myolake run --manifest study/manifest.csv",
      "  myolake run wearing1/ --profile matrix --subject p01 --features emg=tdar"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class RunCommand implements Callable<Integer> {
  @ParentCommand RootCommand myolake;
  @Mixin RecipeFlags recipeFlags;
  @Mixin InputFlags inputFlags;
  @Mixin ReportFormat format;

  @Option(
      names = "--replace",
      description =
          "Where a recording's name is taken by other content or facts, store this in place of that.")
  boolean replace;

  @Option(
      names = "--dry-run",
      description = "With --replace: show what would be replaced, and store nothing.")
  boolean dryRun;

  @Option(
      names = "--reason",
      paramLabel = "TEXT",
      description = "With --replace: why, for the table amendments.")
  @Nullable String reason;

  /** As the other commands that mend take it. */
  @Option(names = "--yes", hidden = true)
  boolean yes;

  @Spec CommandSpec spec;

  @Override
  public Integer call() throws IOException {
    if (!replace && (dryRun || reason != null)) {
      throw new ParameterException(
          spec.commandLine(),
          "Missing --replace: --dry-run and --reason are for that. inspect shows how files are read");
    }
    Console console = myolake.console();
    Recipe recipe = recipeFlags.recipe(myolake.home());
    Inspection inspection = inputFlags.survey(recipe, myolake.home().studies().zones(), console);
    List<Survey> surveys = inspection.surveys();
    if (surveys.isEmpty()) {
      return inspection.isWrongCall() ? ExitCode.USAGE : ExitCode.SOFTWARE;
    }
    if (!inputFlags.keys().containsKey(Key.SUBJECT)
        && surveys.stream()
            .anyMatch(survey -> survey.recording().id().subject().equals(Key.UNKNOWN_SUBJECT))) {
      console.warn("No --subject is given, so the subject is \"" + Key.UNKNOWN_SUBJECT + "\"");
    }
    if (surveys.stream().anyMatch(survey -> !survey.recording().startKnown())) {
      console.warn(
          "Where no start is given, the file's modification time is used, and the recording belongs to no day");
    }
    inspection
        .unprocessed()
        .forEach(
            modality ->
                console.warn(
                    "The recipe has no features for "
                        + modality
                        + ", so its samples are only stored"));

    if (dryRun) {
      MendingReport.write(
          myolake, "replace", myolake.home().replace(inspection).plan(), false, format.isJson());
      return inspection.failures() == 0 ? ExitCode.OK : ExitCode.SOFTWARE;
    }
    Mending.Summary replaced =
        replace
            ? myolake.home().replace(inspection).run(reason)
            : new Mending.Summary(List.of(), 0, List.of());
    if (!replaced.steps().isEmpty() && !format.isJson()) {
      MendingReport.write(myolake, "replace", replaced, true, false);
    }
    RunResult outcome = myolake.home().run(inspection);
    if (format.isJson()) {
      RunSummary.json(myolake, outcome, replaced.steps().size());
    } else {
      RunSummary.counts(myolake, outcome, replaced.steps().size());
      RunSummary.next(myolake, query(surveys));
    }
    return outcome.failed() == 0 ? ExitCode.OK : ExitCode.SOFTWARE;
  }

  private static String query(List<Survey> surveys) {
    Set<Modality> modalities =
        surveys.stream()
            .flatMap(survey -> survey.streams().stream())
            .map(facts -> facts.stream().modality())
            .collect(Collectors.toSet());
    if (modalities.contains(Modality.FOOT_FORCE)) {
      return "select subject, session, foot, count(*) as strides, median(stride_s), median(stance_percent) from current_strides group by all order by all";
    }
    return modalities.contains(Modality.PHASE)
        ? "select subject, session, stream, count(*) as fixes, avg(x), avg(y), avg(z), avg(uncertainty_m) from current_tracks group by all order by all"
        : "select subject, session, stream, label, count(*) as windows from current_features group by all order by all";
  }
}
