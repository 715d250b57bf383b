package io.myolake.cli.internal.analysis;

import io.myolake.cli.internal.ReportFormat;
import io.myolake.cli.internal.RootCommand;
import io.myolake.cli.output.Json;
import io.myolake.cli.output.TrainingReport;
import io.myolake.runtime.TrainAction;
import io.myolake.training.Across;
import io.myolake.training.Trainer;
import io.myolake.training.Version;
import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** The flags that say how a new version is used. */
final class ServingFlags {
  @Option(
      names = "--name",
      paramLabel = "NAME",
      description = "The model of which it is the next version. Default: the dataset's name.")
  @Nullable String name;

  @Option(names = "--promote", description = "Let the live job predict with it.")
  boolean promote;

  @Option(
      names = "--vote",
      paramLabel = "WINDOWS",
      description = "A prediction is the majority of this many. Default: 5.")
  int vote = 5;

  @Option(
      names = "--reject",
      paramLabel = "CONFIDENCE",
      description = "Below this, a window gets no class or values. Default: 0.")
  double reject;

  void check(CommandSpec spec) {
    if (name != null && (name.isBlank() || name.length() > Version.Line.LONGEST_NAME)) {
      throw new ParameterException(
          spec.commandLine(),
          "Invalid --name: it must have 1 to " + Version.Line.LONGEST_NAME + " characters");
    }
  }

  /** Runs the action under these flags, tells what it has given, and gives the exit code. */
  int run(RootCommand myolake, TrainAction action, ReportFormat format)
      throws IOException, SQLException {
    Optional.ofNullable(name).ifPresent(action::named);
    if (promote) {
      action.promoting();
    }
    TrainAction.Result done = action.run();
    List<Trainer.Result> results = done.trained();
    Map<String, Map<Across.Fold, Double>> calibrated =
        results.stream().allMatch(result -> result.folds().isEmpty())
            ? Map.of()
            : myolake.home().models().calibratedScores();
    if (format.isJson()) {
      myolake.out().write(Json.of(TrainingJson.of(done, promote, calibrated)) + "\n");
    } else if (!results.isEmpty()) {
      new TrainingReport(myolake.out(), results).withCalibrated(calibrated).write();
      myolake.print("");
      List<Version> poor =
          results.stream().map(Trainer.Result::version).filter(Version::isNearChance).toList();
      for (Version version : poor) {
        myolake.print(
            "The model "
                + version.line()
                + " is near chance"
                + (version.line().subject() == null
                    ? ". For subjects that it has not met, see: myolake template --help"
                    : ""));
      }
      if (promote) {
        myolake.print(
            "Promoted: the live job predicts with it under --recipe "
                + results.get(0).version().recipe());
      } else if (poor.size() < results.size()) {
        myolake.print(
            "To predict with it: "
                + myolake.command("model", "promote", results.get(0).version().line().name()));
      }
    }
    return done.failed() == 0 ? ExitCode.OK : ExitCode.SOFTWARE;
  }
}
