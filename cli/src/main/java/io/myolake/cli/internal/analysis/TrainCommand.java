package io.myolake.cli.internal.analysis;

import io.myolake.cli.internal.ReportFormat;
import io.myolake.cli.internal.RootCommand;
import io.myolake.lakehouse.dataset.Dataset;
import io.myolake.runtime.StudyHome;
import io.myolake.runtime.TrainAction;
import io.myolake.training.Across;
import io.myolake.training.Settings;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

@Command(
    name = "train",
    description = "Train a model for each subject of a dataset, or one for all, and score it.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "%nExamples:",
      "  myolake train gestures --model svm --max-support-vectors 300 --promote",
      "  myolake train gestures --pooled --evaluate subjects,channels"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class TrainCommand implements Callable<Integer> {
  @ParentCommand RootCommand myolake;
  @Spec CommandSpec spec;

  @Parameters(
      paramLabel = "DATASET",
      description = "It is trained on the training set, and scored on the test set.")
  String datasetName;

  @Option(
      names = "--model",
      paramLabel = "lda|svm|ridge",
      description = "Default: lda, or ridge for a dataset with targets.")
  Settings.@Nullable Kind kind;

  @Option(names = "--pooled", description = "One model for all subjects, not one for each.")
  boolean pooled;

  @Option(
      names = "--subject",
      paramLabel = "NAME",
      description = "Train only this subject's model; it may be given again.")
  List<String> subjects = new ArrayList<>();

  @Option(
      names = "--evaluate",
      paramLabel = "ACROSS",
      split = ",",
      description =
          "Also score plain, label-free and calibrated features across repetitions, sessions, days, positions, subjects or channels.")
  List<Across> evaluations = new ArrayList<>();

  @Mixin ServingFlags serving = new ServingFlags();

  @Mixin HistoryFlag history = new HistoryFlag();

  @Option(names = "--seed", paramLabel = "N", description = "Of all random choices. Default: 1.")
  long seed = 1;

  @Option(
      names = "--scale",
      paramLabel = "log|linear",
      description =
          "Whether features that are always above 0 are taken as logarithms. Default: log, but linear for ridge.")
  @Nullable String scale;

  @Option(
      names = "--gamma",
      paramLabel = "X",
      description = "The kernel's gamma, times the number of inputs. Default: 0.25.")
  double gamma = 0.25;

  @Option(names = "--cost", paramLabel = "C", description = "For svm. Default: 10.")
  double cost = 10;

  @Option(
      names = "--max-support-vectors",
      paramLabel = "N",
      description = "For svm. Default: no limit.")
  int mostSupportVectors;

  @Option(names = "--random-features", paramLabel = "N", description = "For ridge. Default: 300.")
  int randomFeatures = 300;

  @Option(
      names = "--ridge",
      paramLabel = "X",
      description = "Its penalty. Default: 0, which chooses it on the training set.")
  double ridge;

  @Mixin ReportFormat format;

  @Override
  public Integer call() throws IOException, SQLException {
    check();
    StudyHome home = myolake.home();
    TrainAction action =
        home.models()
            .train(datasetName, settings(home.datasets().get(datasetName)))
            .of(subjects)
            .evaluating(evaluations);
    history.steps().ifPresent(action::lookingBack);
    if (pooled) {
      action.pooled();
    }
    return serving.run(myolake, action, format);
  }

  private void check() {
    serving.check(spec);
    String fault =
        pooled && !subjects.isEmpty()
            ? "Invalid --subject beside --pooled: choose a pooled model's subjects in its dataset"
            : !pooled && evaluations.contains(Across.SUBJECTS)
                ? "Missing --pooled: only a model of several subjects can leave one out"
                : scale != null && !scale.matches("log|linear")
                    ? "Invalid --scale \"" + scale + "\": use log or linear"
                    : kind != null && kind.isImported()
                        ? "Invalid --model "
                            + kind
                            + ": another program trains that. See model import"
                        : mostSupportVectors != 0 && kind != Settings.Kind.SVM
                            ? "Missing --model svm: only that has support vectors"
                            : null;
    if (fault != null) {
      throw new ParameterException(spec.commandLine(), fault);
    }
  }

  private Settings settings(Dataset dataset) {
    Settings.Kind chosen =
        kind != null
            ? kind
            : dataset.selection().targets().isEmpty() ? Settings.Kind.LDA : Settings.Kind.RIDGE;
    boolean regresses = chosen == Settings.Kind.RIDGE;
    try {
      return new Settings(
          chosen,
          seed,
          cost,
          gamma,
          mostSupportVectors,
          randomFeatures,
          ridge,
          scale == null ? !regresses : scale.equals("log"),
          serving.vote,
          serving.reject);
    } catch (IllegalArgumentException e) {
      throw new ParameterException(spec.commandLine(), e.getMessage(), e);
    }
  }
}
