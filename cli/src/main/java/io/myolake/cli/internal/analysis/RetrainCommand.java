package io.myolake.cli.internal.analysis;

import io.myolake.cli.internal.RootCommand;
import io.myolake.cli.internal.StudyFlag;
import io.myolake.cli.internal.TableFormat;
import io.myolake.cli.output.Console;
import io.myolake.cli.output.TrainingReport;
import io.myolake.lakehouse.sql.Query;
import io.myolake.runtime.Models;
import io.myolake.training.Gate;
import io.myolake.training.Retraining;
import io.myolake.training.Version;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

@Command(
    name = "retrain",
    description =
        "Retrain promoted models that have new labelled sessions or a fallen score, and promote the better ones.",
    footer = {
      "%nIt asks nothing, does nothing twice, and exits with 0 unless something fails, so cron can run it.",
      "%nExample:",
      "  myolake retrain gestures"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class RetrainCommand implements Callable<Integer> {
  @ParentCommand RootCommand myolake;
  @Spec CommandSpec spec;

  @Parameters(
      paramLabel = "NAME",
      arity = "0..*",
      description = "The models. Default: all that are promoted.")
  List<String> names = new ArrayList<>();

  @Option(
      names = "--fall",
      paramLabel = "SCORE",
      description = "By how much the score on new windows must have fallen. Default: 0.05.")
  double fall = 0.05;

  @Mixin TableFormat format = new TableFormat();

  @Mixin StudyFlag study;

  @Option(names = "--dry-run", description = "Say which models are due and why, and store nothing.")
  boolean dryRun;

  @Option(
      names = "--with",
      paramLabel = "COMMAND",
      description =
          "A shell command that makes each candidate. It gets two more arguments: the training set as an .npz file, and the .onnx file to write.")
  @Nullable String trainer;

  @Override
  public Integer call() throws IOException {
    if (!(fall >= 0)) {
      throw new ParameterException(
          spec.commandLine(), "Invalid --fall " + fall + ": must be 0 or more");
    }
    Console console = myolake.console();
    List<Retraining.Outcome> due = new ArrayList<>();
    Models models = myolake.home().models();
    Models.Retrained result =
        dryRun
            ? models.planRetraining(study.name, names, fall, due::add)
            : trainer != null
                ? models.retrainWith(trainer, study.name, names, fall)
                : models.retrain(study.name, names, fall);
    Query.Sink sink = format.to(myolake.out());
    sink.columns(
        List.of(
            "name",
            "subject",
            "result",
            "version",
            "current_score",
            "new_score",
            "cause",
            "current_version",
            "new_test_windows",
            "older_test_windows",
            "reason"));
    for (Retraining.Outcome outcome :
        Stream.concat(due.stream(), result.outcomes().stream()).toList()) {
      Version current = outcome.current();
      Version candidate = outcome.candidate();
      Gate.Verdict verdict = candidate == null ? null : result.verdicts().get(candidate);
      sink.row(
          Arrays.asList(
              current.line().name(),
              current.line().subject(),
              due.contains(outcome)
                  ? "due"
                  : candidate == null
                      ? "unchanged"
                      : outcome.promoted() ? "promoted" : "not better",
              (candidate == null ? current : candidate).number(),
              TrainingReport.figure(current, outcome.before()),
              TrainingReport.figure(current, verdict == null ? null : verdict.after()),
              outcome.cause(),
              current.number(),
              verdict == null ? null : verdict.windows(),
              verdict == null ? null : verdict.olderWindows(),
              verdict == null ? null : verdict.reason()));
    }
    sink.end();
    result.failures().forEach(failure -> failure.lines().forEach(console::error));
    return result.failures().isEmpty() ? ExitCode.OK : ExitCode.SOFTWARE;
  }
}
