package io.myolake.runtime;

import io.myolake.lakehouse.Found;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.dataset.Dataset;
import io.myolake.runtime.internal.correction.FrameRecorrection;
import io.myolake.runtime.internal.home.CsvSink;
import io.myolake.runtime.internal.home.CurrentOutcomes;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.runtime.internal.home.LockFile;
import io.myolake.runtime.internal.home.OpenLake;
import io.myolake.settings.Property;
import io.myolake.signal.correction.Correction;
import io.myolake.training.Across;
import io.myolake.training.Comparison;
import io.myolake.training.Gate;
import io.myolake.training.ModelExport;
import io.myolake.training.Registry;
import io.myolake.training.Retraining;
import io.myolake.training.Settings;
import io.myolake.training.Version;
import io.myolake.training.internal.FailingModel;
import io.myolake.training.internal.HealthRefresh;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A home's models. The live job takes a promotion on at its next checkpoint. */
public final class Models {
  private final HomeFolder home;
  private final ProgressListener listener;

  /**
   * What retraining has made of each model, a message for each that it could not retrain, and the
   * verdict on each candidate.
   */
  public record Retrained(
      List<Retraining.Outcome> outcomes,
      List<String> failures,
      Map<Version, Gate.Verdict> verdicts) {}

  Models(HomeFolder home, ProgressListener listener) {
    this.home = home;
    this.listener = listener;
  }

  /** Every version, and whether it is promoted. */
  public Map<Version, Boolean> versions() throws IOException {
    try (OpenLake tables = OpenLake.read(home)) {
      Registry registry = new Registry(tables.lake());
      Map<Version, Boolean> versions = new LinkedHashMap<>();
      registry.versions().forEach(version -> versions.put(version, registry.isPromoted(version)));
      return versions;
    }
  }

  /**
   * From the id of each version to what its user should know of it, such as that it is near chance.
   */
  public Map<String, List<String>> notes() throws IOException {
    try (OpenLake tables = OpenLake.read(home)) {
      Registry registry = new Registry(tables.lake());
      Map<String, List<String>> all = new LinkedHashMap<>();
      for (Version version : registry.versions()) {
        List<String> notes = new ArrayList<>();
        if (version.corrected() && registry.methodVersion(version) < Correction.METHOD_VERSION) {
          notes.add("trained under an older method of correction");
        }
        if (registry.mayBeFlattered(version)) {
          notes.add("correction may have had its test labels");
        }
        if (registry.shadow(version.line()).filter(version::equals).isPresent()) {
          notes.add("shadow");
        }
        if (version.isNearChance()) {
          notes.add("near chance");
        }
        all.put(version.model(), notes);
      }
      return all;
    }
  }

  /** From the id of each version to its folds' scores after a labelled calibration. */
  public Map<String, Map<Across.Fold, Double>> calibratedScores() throws IOException {
    try (OpenLake tables = OpenLake.read(home)) {
      return new Registry(tables.lake()).calibratedScores();
    }
  }

  /** Prepares the training of a model for each subject of a dataset. */
  public TrainAction train(String dataset, Settings settings) {
    return new TrainAction(home, listener, dataset, settings);
  }

  /**
   * Retrains the promoted models that have new labelled sessions or a fallen score, and promotes
   * the better ones.
   *
   * @param names empty for all
   * @param fall by how much the score on new windows must have fallen
   */
  public Retrained retrain(Collection<String> names, double fall) throws IOException {
    return retrain(null, names, fall);
  }

  /** The same for one study's models, or for null those of all. */
  public Retrained retrain(@Nullable String study, Collection<String> names, double fall)
      throws IOException {
    return retrain(study, names, fall, retraining -> retraining);
  }

  /** The same with candidates that a shell command makes, as {@link Retraining#with} says. */
  public Retrained retrainWith(
      String command, @Nullable String study, Collection<String> names, double fall)
      throws IOException {
    return retrain(study, names, fall, retraining -> retraining.with(command));
  }

  /**
   * What that would do, with nothing stored. Those that it would retrain go to {@code due}, and the
   * others into the result.
   */
  public Retrained planRetraining(
      @Nullable String study,
      Collection<String> names,
      double fall,
      Consumer<Retraining.Outcome> due)
      throws IOException {
    return retrain(study, names, fall, retraining -> retraining.dryRun(due));
  }

  private Retrained retrain(
      @Nullable String study, Collection<String> names, double fall, UnaryOperator<Retraining> mode)
      throws IOException {
    try (OpenLake tables = OpenLake.changeAndRemind(home, listener)) {
      Registry registry = new Registry(tables.lake());
      if (study != null) {
        Studies.require(tables.lake(), study);
      }
      List<Version> promoted =
          registry.versions().stream()
              .filter(registry::isPromoted)
              .filter(version -> study == null || version.line().study().equals(study))
              .toList();
      Found.require(
          "promoted model",
          names,
          promoted.stream().map(version -> version.line().name()).distinct().toList(),
          study == null ? "the home" : "the study");
      if (promoted.isEmpty()) {
        listener.warn("No model is promoted, so there is none to retrain");
      }
      Retrained result = new Retrained(new ArrayList<>(), new ArrayList<>(), new HashMap<>());
      Gate gate =
          new Gate(
              home.settings().whole(Property.RETRAIN_WINDOWS),
              home.settings().whole(Property.RETRAIN_REPETITIONS),
              home.settings().number(Property.RETRAIN_CLASSES) / 100,
              home.settings().number(Property.RETRAIN_CONFIDENCE) / 100,
              home.settings().number(Property.RETRAIN_MARGIN) / 100);
      mode.apply(new Retraining(tables.lake(), registry, fall, listener::warn))
          .judging(gate, result.verdicts::put)
          .recorrecting(new FrameRecorrection(tables.lake()))
          .run(
              promoted.stream()
                  .filter(version -> names.isEmpty() || names.contains(version.line().name()))
                  .toList(),
              result.outcomes::add,
              result.failures::add);
      if (!result.verdicts.isEmpty()) {
        CurrentOutcomes.keep(tables.lake(), listener);
      } else {
        HealthRefresh.run(tables.lake(), null, listener::warn);
      }
      for (FailingModel trouble : FailingModel.all(tables.lake())) {
        if (trouble.unmatched()
            && (study == null || study.equals(trouble.subject().study()))
            && (names.isEmpty() || names.contains(trouble.name()))) {
          result.failures.add(
              "Cannot retrain "
                  + trouble
                  + ": that session has no windows of the model's recipe, stream and channels, so it gets no predictions. Reprocess it with that recipe, or train a new model");
        }
      }
      return result;
    }
  }

  /** Prepares a run of a model over stored windows. */
  public PredictAction predict(ModelSelector model) {
    return new PredictAction(home, listener, model);
  }

  /**
   * Scores two models on the same windows.
   *
   * @param a a name, or NAME:NUMBER for another version than the latest
   * @param dataset whose test side is taken; null for that of the newer version
   * @param subjects empty for all whom both serve
   */
  public List<Comparison.Row> compare(
      @Nullable String study,
      String a,
      String b,
      @Nullable String dataset,
      Collection<String> subjects)
      throws IOException, SQLException {
    try (OpenLake tables = OpenLake.read(home)) {
      Lake lake = tables.lake();
      Registry registry = new Registry(lake);
      List<Version> first = ModelSelector.versionsOf(a, study, registry);
      List<Version> second = ModelSelector.versionsOf(b, study, registry);
      Set<Subject> present = new LinkedHashSet<>();
      for (String name :
          dataset != null
              ? List.of(dataset)
              : Stream.concat(first.stream(), second.stream())
                  .map(Version::dataset)
                  .distinct()
                  .toList()) {
        Dataset own = Dataset.named(lake, name);
        own.presentSubjects(lake)
            .forEach(subject -> present.add(new Subject(own.study(), subject)));
      }
      Found.require(
          "subject", subjects, present.stream().map(Subject::name).toList(), "the dataset");
      List<Comparison.Pair> pairs = pairs(registry, study, a, b, present, subjects);
      return new Comparison(lake, registry, new FrameRecorrection(lake), listener::warn)
          .run(pairs, dataset);
    }
  }

  /** Lets the versions with a number predict, or for null the latest, and gives them. */
  public List<Version> promote(ModelSelector models, @Nullable Integer number) throws IOException {
    try (OpenLake tables = OpenLake.read(home)) {
      Registry registry = new Registry(tables.lake());
      List<Version> versions = models.numbered(registry, number);
      for (Version version : versions) {
        registry.promote(version, "model promote");
      }
      keepOutcomes(tables.lake());
      return versions;
    }
  }

  /** Lets those versions predict beside the promoted ones, into the table predictions alone. */
  public List<Version> shadow(ModelSelector models, @Nullable Integer number) throws IOException {
    try (OpenLake tables = OpenLake.read(home)) {
      Registry registry = new Registry(tables.lake());
      List<Version> versions = models.numbered(registry, number);
      for (Version version : versions) {
        registry.shadow(version.line(), version);
      }
      return versions;
    }
  }

  /** Ends that, and gives the versions that were shadows. */
  public List<Version> endShadows(ModelSelector models) throws IOException {
    try (OpenLake tables = OpenLake.read(home)) {
      Registry registry = new Registry(tables.lake());
      List<Version> shadows =
          models.versions(registry).stream()
              .filter(
                  version -> registry.shadow(version.line()).filter(version::equals).isPresent())
              .toList();
      if (shadows.isEmpty()) {
        throw new IOException("Cannot end the shadow of \"" + models.name() + "\": it has none");
      }
      for (Version version : shadows) {
        registry.shadow(version.line(), null);
      }
      return shadows;
    }
  }

  /**
   * As {@link #compare}, for two classifiers on the labelled windows that both have rows of in
   * predictions.
   */
  public List<Comparison.Row> compareInUse(
      @Nullable String study, String a, String b, Collection<String> subjects)
      throws IOException, SQLException {
    try (OpenLake tables = OpenLake.read(home)) {
      Lake lake = tables.lake();
      Registry registry = new Registry(lake);
      List<Comparison.Pair> pairs =
          pairs(registry, study, a, b, lake.subjects(LakeTable.PREDICTIONS), subjects);
      return new Comparison(lake, registry, new FrameRecorrection(lake), listener::warn)
          .runInUse(pairs);
    }
  }

  private static List<Comparison.Pair> pairs(
      Registry registry,
      @Nullable String study,
      String a,
      String b,
      Set<Subject> present,
      Collection<String> subjects)
      throws IOException {
    List<Version> first = ModelSelector.versionsOf(a, study, registry);
    List<Version> second = ModelSelector.versionsOf(b, study, registry);
    List<Comparison.Pair> pairs = new ArrayList<>();
    for (Subject subject :
        present.stream()
            .filter(each -> subjects.isEmpty() || subjects.contains(each.name()))
            .sorted(Comparator.comparing(Subject::toString))
            .toList()) {
      ModelSelector.serving(first, subject)
          .ifPresent(
              one ->
                  ModelSelector.serving(second, subject)
                      .ifPresent(
                          other -> pairs.add(new Comparison.Pair(subject.name(), one, other))));
    }
    if (pairs.isEmpty()) {
      throw new IOException(
          "Cannot compare \"" + a + "\" with \"" + b + "\": there is no subject whom both serve");
    }
    return pairs;
  }

  /**
   * A promotion waits for nobody. If another has the turn, the next change or round of upkeep does
   * this.
   */
  private void keepOutcomes(Lake lake) throws IOException {
    try (Closeable turn = LockFile.tryTake(home.tablesLock())) {
      if (turn != null && lake.has(LakeTable.MISSING_OUTCOMES)) {
        CurrentOutcomes.keep(lake, listener);
      }
    }
  }

  /** Undoes their last promotions, and gives the version of each that then predicts, if any. */
  public Map<Version.Line, Optional<Version>> rollBack(ModelSelector models) throws IOException {
    try (OpenLake tables = OpenLake.read(home)) {
      Registry registry = new Registry(tables.lake());
      List<Version> promoted =
          models.versions(registry).stream().filter(registry::isPromoted).toList();
      if (promoted.isEmpty()) {
        throw new IOException(
            "Cannot roll \"" + models.name() + "\" back: no version of it is promoted");
      }
      Map<Version.Line, Optional<Version>> now = new LinkedHashMap<>();
      for (Version version : promoted) {
        registry.rollBack(version.line());
        now.put(version.line(), registry.promoted(version.line()));
      }
      keepOutcomes(tables.lake());
      return now;
    }
  }

  /**
   * Writes one as {@link ModelExport} does: into an ONNX file, or a folder that is new or empty.
   */
  public void export(ModelSelector model, @Nullable Integer number, Path folder)
      throws IOException, SQLException {
    try (OpenLake tables = OpenLake.read(home)) {
      Registry registry = new Registry(tables.lake());
      List<Version> versions = model.numbered(registry, number);
      if (versions.size() > 1) {
        throw new IOException(
            "Cannot export "
                + versions.size()
                + " models at once: choose with --subject or --pooled from "
                + Found.list(
                    versions.stream()
                        .map(version -> Objects.toString(version.line().subject(), "(pooled)"))
                        .toList()));
      }
      ModelExport.write(
          tables.lake(), versions.get(0), registry.load(versions.get(0)), folder, CsvSink::new);
    }
  }

  /**
   * Removes the versions with a number, which must not be promoted.
   *
   * @param deleted takes each as it goes
   */
  public void delete(ModelSelector models, int number, Consumer<Version> deleted)
      throws IOException {
    try (OpenLake tables = OpenLake.changeAndRemind(home, listener)) {
      Registry registry = new Registry(tables.lake());
      for (Version version : models.numbered(registry, number)) {
        registry.delete(version);
        deleted.accept(version);
      }
    }
  }
}
