package io.myolake.runtime;

import io.myolake.lakehouse.Found;
import io.myolake.lakehouse.dataset.Dataset;
import io.myolake.lakehouse.dataset.Inputs;
import io.myolake.lakehouse.dataset.Windows;
import io.myolake.runtime.internal.correction.FrameRecorrection;
import io.myolake.runtime.internal.home.CurrentOutcomes;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.runtime.internal.home.OpenLake;
import io.myolake.schemas.internal.InputName;
import io.myolake.training.Across;
import io.myolake.training.Registry;
import io.myolake.training.Settings;
import io.myolake.training.Trainer;
import io.myolake.training.Version;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Trains on one side of a dataset, and scores on the other. */
public final class TrainAction {
  /** A muscle's force follows its signal over some tenths of a second. */
  private static final List<Integer> USUAL_HISTORY = List.of(4, 8);

  private static final int WIDEST_WITH_HISTORY = 200;

  private final HomeFolder home;
  private final ProgressListener listener;
  private final String datasetName;
  private final Settings settings;
  private String name;
  private boolean pooled;
  private boolean promotes;
  private List<String> subjects = List.of();
  private List<Across> evaluations = List.of();
  private @Nullable List<Integer> history;
  private @Nullable Path onnx;

  /** The new versions, and how many models could not be trained. The listener has heard why. */
  public record Result(List<Trainer.Result> trained, int failed) {}

  TrainAction(HomeFolder home, ProgressListener listener, String dataset, Settings settings) {
    this.home = home;
    this.listener = listener;
    this.settings = settings;
    datasetName = dataset;
    name = dataset;
  }

  /** Makes the next versions of this model, and not of the one that has the dataset's name. */
  public TrainAction named(String model) {
    name = model;
    return this;
  }

  /** Makes one model for all subjects. */
  public TrainAction pooled() {
    pooled = true;
    return this;
  }

  /** Makes only these subjects' models. An empty list stands for all. */
  public TrainAction of(List<String> names) {
    subjects = List.copyOf(names);
    return this;
  }

  /** Also scores plain against corrected features in these ways. */
  public TrainAction evaluating(List<Across> ways) {
    evaluations = List.copyOf(ways);
    return this;
  }

  /**
   * Gives the model the features of the windows so many steps before too. Without it, a ridge
   * regression gets 4 and 8, unless its dataset is wide or has a history.
   */
  public TrainAction lookingBack(List<Integer> steps) {
    history = List.copyOf(steps);
    return this;
  }

  /**
   * Takes the model from an ONNX file, and only scores it. The settings are {@link
   * Settings#imported}.
   */
  public TrainAction importing(Path file) {
    onnx = file;
    return this;
  }

  private Inputs inputs(Dataset dataset) {
    Inputs own = dataset.inputs();
    boolean byDefault =
        settings.kind() == Settings.Kind.RIDGE
            && own.width() <= WIDEST_WITH_HISTORY
            && own.features().stream().allMatch(feature -> InputName.of(feature).lag() == 0);
    return own.withHistory(history != null ? history : byDefault ? USUAL_HISTORY : List.of());
  }

  /** Lets the live job predict with the new versions. */
  public TrainAction promoting() {
    promotes = true;
    return this;
  }

  /** Does it. */
  public Result run() throws IOException, SQLException {
    try (OpenLake tables = OpenLake.changeAndRemind(home, listener)) {
      Dataset stored = Dataset.named(tables.lake(), datasetName);
      Dataset dataset = stored.reading(inputs(stored), stored.selection().corrected());
      List<String> present = dataset.presentSubjects(tables.lake());
      Found.require("subject", subjects, present, "the dataset");
      if (present.isEmpty()) {
        throw new IOException(
            "Cannot train on \"" + datasetName + "\": all its subjects have been withdrawn");
      }
      List<Version.Line> lines =
          pooled
              ? List.of(new Version.Line(dataset.study(), null, name))
              : (subjects.isEmpty() ? present : subjects)
                  .stream()
                      .distinct()
                      .map(subject -> new Version.Line(dataset.study(), subject, name))
                      .toList();
      Registry registry = new Registry(tables.lake());
      List<Trainer.Result> results = new ArrayList<>();
      try (Windows windows = Datasets.open(tables.lake(), dataset, listener)) {
        Trainer trainer =
            new Trainer(registry, dataset, settings, windows, listener::warn)
                .recorrecting(new FrameRecorrection(tables.lake()));
        if (windows.seenTestWindows(null) > 0) {
          listener.say(
              "Correction was given this dataset's test labels, so its windows are corrected again without them");
        }
        for (Version.Line line : lines) {
          listener.progress("Training", results.size(), lines.size());
          try {
            results.add(
                onnx != null
                    ? trainer.add(line, onnx)
                    : trainer.train(line, new LinkedHashSet<>(evaluations)));
          } catch (IOException e) {
            listener.error(String.valueOf(e.getMessage()));
          }
        }
      }
      for (Trainer.Result result : promotes ? results : List.<Trainer.Result>of()) {
        registry.promote(
            result.version(), (onnx != null ? "model import" : "train") + " --promote");
      }
      if (promotes) {
        CurrentOutcomes.keep(tables.lake(), listener);
      }
      return new Result(results, lines.size() - results.size());
    } finally {
      listener.endProgress();
    }
  }
}
