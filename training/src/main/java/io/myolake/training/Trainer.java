package io.myolake.training;

import io.myolake.lakehouse.dataset.Dataset;
import io.myolake.lakehouse.dataset.Example;
import io.myolake.lakehouse.dataset.Windows;
import io.myolake.training.internal.Recorrection;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Trains models on a dataset's training side, scores them on its test side, and stores them. */
public final class Trainer {
  private final Registry registry;
  private final Dataset dataset;
  private final LearningTask task;
  private final int storedVersion;
  private final Windows windows;
  private final Consumer<String> warnings;
  private @Nullable Recorrection recorrection;
  private Fitter fitter = (own, examples) -> Model.fit(own, side(examples, false));

  /** Makes a model, given the examples of both sides. */
  interface Fitter {
    Model fit(LearningTask task, List<Example> examples) throws IOException;
  }

  /** A new version, with its evaluation. */
  public record Result(Version version, List<Across.Fold> folds) {}

  /**
   * A line's usable windows.
   *
   * @param stored with the dataset's values
   * @param honest with values that owe nothing to a test label, if such can be had
   */
  record Examples(
      List<Example> stored, List<Example> honest, int methodVersion, boolean labelsWithheld) {}

  public Trainer(
      Registry registry,
      Dataset dataset,
      Settings settings,
      Windows windows,
      Consumer<String> warnings)
      throws IOException {
    task = LearningTask.of(dataset, settings);
    storedVersion = registry.methodVersion(dataset);
    this.registry = registry;
    this.dataset = dataset;
    this.windows = windows;
    this.warnings = warnings;
  }

  /**
   * Lets it correct windows again without their labels, as {@code StudyHome} does. Without that, a
   * score on corrected features whose labels correction had is marked, and evaluations have none.
   */
  public Trainer recorrecting(@Nullable Recorrection source) {
    recorrection = source;
    return this;
  }

  Trainer fitting(Fitter other) {
    fitter = other;
    return this;
  }

  static List<Example> side(List<Example> examples, boolean test) {
    return examples.stream().filter(example -> example.test() == test).toList();
  }

  /**
   * Adds the model in an ONNX file to a line, with its score on the test side. The settings are
   * {@link Settings#imported}.
   */
  public Result add(Version.Line line, Path onnx) throws IOException, SQLException {
    List<String> classes = windows.classes();
    Examples examples = examples(line);
    Model model;
    try {
      model = Model.imported(task, onnx, classes, examples.honest);
    } catch (IOException e) {
      throw new IOException("Cannot import " + onnx + ": " + e.getMessage(), e);
    }
    return store(line, model, examples, List.of());
  }

  /** Adds a version to a line. The same dataset, settings and seed give the same parameters. */
  public Result train(Version.Line line, Collection<Across> evaluations)
      throws IOException, SQLException {
    return train(line, examples(line), evaluations);
  }

  Examples examples(Version.Line line) throws IOException, SQLException {
    Example.Batch batch = windows.examples(line.subject());
    if (batch.stride() > 1) {
      warnings.accept(
          "The windows of "
              + line
              + " are too many to hold, so one in "
              + batch.stride()
              + " is used");
    }
    List<Example> stored = task.usable(batch.examples());
    if (windows.seenTestWindows(line.subject()) == 0) {
      return new Examples(stored, stored, storedVersion, true);
    }
    if (recorrection == null) {
      warnings.accept(
          "Correction was given the test labels of " + line + ", so its score is too high");
      return new Examples(stored, stored, storedVersion, false);
    }
    Recorrection.Withholding withholding =
        new Recorrection.Withholding(
            Example::test,
            example -> !example.test(),
            Recorrection.Labels.AS_THE_RECIPE_SAYS,
            null);
    return new Examples(
        stored, recorrection.of(dataset, stored, withholding), recorrection.methodVersion(), true);
  }

  Result train(Version.Line line, Examples both, Collection<Across> evaluations)
      throws IOException {
    List<Example> examples = both.honest();
    List<Example> train = side(examples, false);
    Optional<String> obstacle = task.obstacle(train);
    if (obstacle.isPresent()) {
      throw new IOException(
          "Cannot train "
              + line
              + ": "
              + obstacle.get()
              + (train.isEmpty() && !examples.isEmpty()
                  ? ". All " + examples.size() + " are held out: give --pooled, or split otherwise"
                  : ""));
    }
    Model model = fitter.fit(task, examples);
    List<Evaluation.Scored> folds = new ArrayList<>();
    for (Across across : evaluations) {
      List<Evaluation.Scored> own =
          new Evaluation(dataset, task, both.stored(), recorrection)
              .across(across, registry.days(dataset, both.stored()), warnings);
      if (own.isEmpty()) {
        warnings.accept(
            "Cannot evaluate "
                + line
                + " across "
                + across
                + ": "
                + (across == Across.CHANNELS
                    ? "it has no test windows"
                    : "it has fewer than two with two classes to train on"));
      }
      folds.addAll(own);
    }
    return store(line, model, both, folds);
  }

  private Result store(Version.Line line, Model model, Examples both, List<Evaluation.Scored> folds)
      throws IOException {
    Version version =
        new Version(
            UUID.randomUUID().toString().substring(24),
            line,
            registry.latest(line).map(Version::number).orElse(0) + 1,
            Instant.now(),
            dataset.name(),
            dataset.recipe(),
            dataset.stream(),
            task.corrected(),
            task.settings(),
            side(both.honest, false).size(),
            Score.of(model, task, side(both.honest, true)),
            model.supportVectors());
    registry.add(
        version, model, new Registry.Values(both.methodVersion(), both.labelsWithheld()), folds);
    return new Result(version, folds.stream().map(Evaluation.Scored::fold).toList());
  }
}
