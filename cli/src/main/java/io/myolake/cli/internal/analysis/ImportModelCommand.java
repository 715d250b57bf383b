package io.myolake.cli.internal.analysis;

import io.myolake.cli.internal.ReportFormat;
import io.myolake.runtime.StudyHome;
import io.myolake.runtime.TrainAction;
import io.myolake.training.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

@Command(
    name = "import",
    description = "Take a model from an ONNX file, and score it on a dataset's test set.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "%nIts one input is a row of the dataset's X. Its first output is an index into the classes, a score for each class, or the targets.",
      "%nExample:",
      "  myolake model import forest.onnx --name forest --dataset gestures --promote"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ImportModelCommand implements Callable<Integer> {
  @ParentCommand ModelCommand parent;
  @Spec CommandSpec spec;

  @Parameters(paramLabel = "FILE", description = "At most 32 MB.")
  Path file;

  @Option(
      names = "--dataset",
      paramLabel = "NAME",
      required = true,
      description = "The one that it was trained on.")
  String dataset;

  @Option(
      names = "--subject",
      paramLabel = "NAME",
      description = "Make it this subject's own; it may be given again. Default: it is pooled.")
  List<String> subjects = new ArrayList<>();

  @Mixin ServingFlags serving = new ServingFlags();
  @Mixin HistoryFlag history = new HistoryFlag();
  @Mixin ReportFormat format;

  @Override
  public Integer call() throws IOException, SQLException {
    serving.check(spec);
    StudyHome home = parent.myolake.home();
    Settings settings;
    try {
      settings =
          Settings.imported(
              !home.datasets().get(dataset).selection().targets().isEmpty(),
              serving.vote,
              serving.reject);
    } catch (IllegalArgumentException e) {
      throw new ParameterException(spec.commandLine(), e.getMessage(), e);
    }
    TrainAction action =
        home.models()
            .train(dataset, settings)
            .importing(file)
            .of(subjects)
            .lookingBack(history.steps().orElse(List.of()));
    return serving.run(parent.myolake, subjects.isEmpty() ? action.pooled() : action, format);
  }
}
